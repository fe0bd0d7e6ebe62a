import QtQuick
import Spectrail

// The same window as a plug-in's editor.
WindowCase {
    name: "Editor"

    function initTestCase() {
        host.serve();
        openWindow();
    }

    function init() {
        failOnWarning(/.*/);
        host.takeCalls();
    }

    function test_0_itShowsTheHostsPresetAndNoSourceOrDevice() {
        compare(find("presetA").label, "Hosted");
        until(() => shown("size") === "airy, 27 Hz");
        verify(!shows("Record") && !shows("Press Play") && !shows("File") && shows("Presets"));
    }

    function test_theStatusLineKeepsTheReasonInItsTooltip() {
        until(() => find("compute").text === "CPU");
        mouseMove(find("compute"));
        until(() => shows("CPU (AVX2): no card"));
    }

    function test_adviceOnAnOverloadGoesWithItsVoice() {
        until(() => {
            host.beLate();
            return Studio.status.overload === "Too heavy";
        });
        set({ "size": "512" });
        host.beLate(); // its last block
        until(() => Studio.status.overload === "" || Studio.status.lateBlocks === host.lateBlocks());
        compare(Studio.status.overload, "");
        keySequence("Ctrl+Z");
    }

    function test_aDragReachesTheHostAsBeginChangeAndEnd() {
        const knob = find("dry-level");
        mousePress(knob, 30, 40);
        mouseMove(knob, 30, 15);
        mouseRelease(knob, 30, 15);
        compare(Array.from(host.takeCalls()), ["begin dry-level", "load 3", "end dry-level"]);
    }

    function test_automationMovesTheKnobsWithNoEchoAndOutlivesAnUndo() {
        set({ "decay": "3 s" });
        host.takeCalls();
        host.automate("dry-level", -20);
        host.automate("freeze", 1);
        host.automate("bypass", 1);
        until(() => shown("dry-level") === "-20.0 dB" && find("freeze-all").lit && find("bypass").lit);
        compare(Array.from(host.takeCalls()), []);
        keySequence("Ctrl+Z");
        compare([shown("decay"), shown("dry-level"), find("freeze-all").lit], ["1.70 s", "-20.0 dB", true]);
    }

    function test_aCancelledCloudKeepsWhatTheHostHasAutomatedMeanwhile() {
        keySequence("Ctrl+K");
        until(() => Studio.voices.rows.count > 1);
        host.automate("wet-level", -7);
        until(() => shown("wet-level") === "-7.0 dB");
        keyClick(Qt.Key_Escape);
        compare([Studio.voices.rows.count, shown("wet-level")], [1, "-7.0 dB"]);
    }

    function test_theHostsPresetIsAStepOfTheHistory() {
        set({ "decay": "4 s" });
        host.takeCalls();
        host.choose("Chosen");
        until(() => find("presetA").label === "Chosen");
        compare([shown("decay"), Studio.presets.dryLock, Array.from(host.takeCalls()).includes("unlock")], ["1.70 s", true, false]);
        keySequence("Ctrl+Z");
        compare(shown("decay"), "4.00 s");
        keySequence("Ctrl+Z");
        compare(shown("decay"), "1.70 s");
        keySequence("Shift+L");
        compare(Array.from(host.takeCalls()).pop(), "unlock");
    }

    function test_withDryOffItStaysAllWetThroughPresetsAndDecks(): void {
        Studio.decks.switchTo(0);
        set({ "dry-level": "off" });
        Studio.presets.load(0, "Piano Hall");
        compare([find("presetA").label, shown("dry-level")], ["Piano Hall", "off"]);
        Studio.presets.startNew();
        compare(shown("dry-level"), "off");
        keySequence("B");
        compare([Studio.document.deck, shown("dry-level")], [1, "off"]);

        set({ "dry-level": "-3" }); // what the user turns up stays up
        keySequence("A");
        compare(shown("dry-level"), "off");
        keySequence("B");
        compare(shown("dry-level"), "-3.0 dB");
        Studio.presets.load(1, "Piano Hall");
        compare(shown("dry-level"), "-6.0 dB");
    }

    function test_dryThatIsTurnedOffStaysOffWhenTheHostCrossfades(): void {
        host.choose("Send");
        until(() => find("presetA").label === "Send");
        Studio.presets.dryLock = false;
        Studio.decks.switchTo(0);
        set({ "dry-level": "off" });
        host.automate("crossfade", 1);
        until(() => Studio.document.deck === 1);
        compare(shown("dry-level"), "off");
        Studio.document.undo();
        compare([host.dryLevel(0), host.dryLevel(1)], [-6, -6]);

        const knob = find("dry-level"); // a drag that only passes through "off" leaves the other deck alone
        mousePress(knob, 30, 40);
        mouseMove(knob, 30, 440);
        compare([host.dryLevel(0), host.dryLevel(1)], [-60, -60]);
        mouseMove(knob, 30, 300);
        mouseMove(knob, 30, 15);
        mouseRelease(knob, 30, 15);
        verify(host.dryLevel(0) > -60);
        compare(host.dryLevel(1), -6);
        Studio.document.undo();
    }

    function test_dryThatAProjectHasOffInOneDeckGoesOffBeforeTheOtherIsHeard(): void {
        host.choose("Earlier send", -60);
        until(() => find("presetA").label === "Earlier send");
        compare(host.dryLevel(1), -6);
        Studio.decks.switchTo(1);
        compare([host.dryLevel(1), host.crossfade()], [-60, 0]);
        until(() => host.crossfade() === 1);
        host.choose("Hosted");
        until(() => find("presetA").label === "Hosted");
        Studio.presets.dryLock = false;
        Studio.decks.switchTo(0);
    }

    function test_z_itSleepsWhileHidden() {
        verify(host.isShown());
        app.hide();
        until(() => !host.isShown());
        const start = Date.now();
        host.takeReportCount();
        for (let step = 0; step < 30; ++step) {
            host.automate("bypass", step % 2);
            wait(20);
        }
        const reports = host.takeReportCount();
        verify(reports > 0 && reports < 3 + (Date.now() - start) / 90);
        app.show();
        until(() => host.isShown());
    }

    function test_itSleepsInSilence() {
        until(() => probe.isIdle(Studio));
        // An idle window asks twice a second, and a busy one sixty times. A slow machine can only lower the count.
        const start = Date.now();
        host.takeReportCount();
        wait(1000);
        const reports = host.takeReportCount();
        verify(reports <= 1 + (Date.now() - start) / 450, `It asked for ${reports} reports.`);
        verify(probe.isIdle(Studio));
    }
}
