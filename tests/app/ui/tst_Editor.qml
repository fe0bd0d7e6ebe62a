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

    function test_itFollowsNewsAtOnceUnlessItIsHidden() {
        const reportsASecond = () => {
            const start = Date.now();
            host.takeReportCount();
            for (let step = 0; step < 20; ++step) {
                host.automate("wet-level", -step);
                wait(25);
            }
            return 1000 * host.takeReportCount() / (Date.now() - start);
        };
        until(() => reportsASecond() > 15);
        app.hide();
        verify(reportsASecond() < 15);
        app.show();
        until(() => reportsASecond() > 15);
    }

    function test_itSleepsInSilence() {
        until(() => {
            host.takeReportCount();
            wait(1000);
            return host.takeReportCount() <= 3;
        });
    }
}
