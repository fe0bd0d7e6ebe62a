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
        until(() => shows("85 ms, 12 Hz"));
        verify(!shows("Record") && !shows("Press Play") && !shows("File") && shows("Presets"));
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

    function test_itSleepsWhileHidden() {
        const reportsAfterAnEdit = () => {
            host.takeReportCount();
            Studio.decks.bypass = !Studio.decks.bypass;
            wait(600);
            return host.takeReportCount();
        };
        until(() => reportsAfterAnEdit() > 10);
        app.hide();
        verify(reportsAfterAnEdit() <= 3);
        app.show();
        until(() => reportsAfterAnEdit() > 10);
    }

    function test_itSleepsInSilence() {
        until(() => {
            host.takeReportCount();
            wait(1000);
            return host.takeReportCount() <= 3;
        });
    }
}
