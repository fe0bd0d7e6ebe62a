import QtQuick
import Spectrail

// Selecting several voices, making clouds, spreading knobs, and the table.
WindowCase {
    name: "Clouds"

    function cleanup() {
        Studio.voices.table.open = false;
        Studio.cloud.knobs[0].reset();
    }

    function loadVoices(voices) {
        Studio.presets.load(0, probe.makeText("voices.json", JSON.stringify({ voices })));
    }

    function loadThree() {
        loadVoices([{ pitch: -12, decay: 1000 }, { pitch: 0, decay: 2000, "er-level": "off" }, { pitch: 20, decay: 4000 }]);
    }

    function values(key) {
        return Array.from(probe.valuesOf(Studio.document, key), value => Math.round(100 * value) / 100);
    }

    function ends(key) {
        return [Math.min(...values(key)), Math.max(...values(key))];
    }

    function column(role) {
        return Array.from({ length: Studio.voices.rows.count }, (_, row) => Studio.voices.rows.value(row, role));
    }

    function clickRow(voice, modifiers = Qt.NoModifier, button = Qt.LeftButton) {
        mouseClick(find("voice" + voice), 20, 10, button, modifiers);
    }

    function step(key, presses) {
        find(key).forceActiveFocus();
        for (let count = 0; count < Math.abs(presses); ++count)
            keyClick(presses > 0 ? Qt.Key_Up : Qt.Key_Down);
    }

    function chooseFromMenuOf(name, entry) {
        mouseClick(find(name), 20, 15, Qt.RightButton);
        click(entry);
    }

    function test_shiftCtrlAndSelectAll() {
        loadVoices([{}, {}, {}, {}]);
        clickRow(1);
        clickRow(3, Qt.ShiftModifier);
        compare(column("selected"), [false, true, true, true]);
        clickRow(3, Qt.ControlModifier);
        clickRow(0, Qt.ControlModifier);
        compare([column("selected"), Studio.voices.selected], [[true, true, true, false], 0]);
        compare([find("decay").detail, find("wet-level").detail], ["3 voices", "whole preset"]);
        keyClick(Qt.Key_Down);
        keyClick(Qt.Key_Down, Qt.ShiftModifier);
        compare(column("selected"), [false, true, true, false]);
        keySequence("Ctrl+A");
        click("copy");
        keyClick("b");
        compare(Studio.voices.selectedCount, 4);
        Studio.presets.load(1, "Minor Choir");
        compare([column("selected"), find("decay").detail], [[true, false, false], "this voice"]);
    }

    function test_knobsKeepDifferencesAndATypedValueSetsAll() {
        loadThree();
        keySequence("Ctrl+A");
        const ring = () => search(find("pitch"), item => item.objectName === "span");
        verify(ring());
        step("pitch", 6);
        compare(values("pitch"), [-6, 6, 24]);
        step("pitch", -5); // The one that met the end gets its distance back.
        compare(values("pitch"), [-11, 1, 21]);

        const knob = find("decay");
        mouseDrag(knob, 30, 40, 0, -30);
        const decays = values("decay");
        verify(decays[0] > 1500);
        compare(decays, [decays[0], 2 * decays[0], 4 * decays[0]]);
        keySequence("Ctrl+Z");
        compare(values("decay"), [1000, 2000, 4000]);

        step("er-level", 2);
        compare(values("er-level"), [-11, -60, -11]);
        set({ "pitch": shown("pitch"), "seed": "5" });
        compare([values("pitch"), ring(), new Set(values("seed")).size], [[-11, -11, -11], null, 3]);
    }

    function test_eachCommandActsOnTheSelectionAsOneStep() {
        loadThree();
        clickRow(2, Qt.ControlModifier);
        for (const [keys, role] of [["M", "muted"], ["S", "solo"], ["Shift+F", "frozen"]]) {
            keySequence(keys);
            compare(column(role), [true, false, true]);
            keySequence("Ctrl+Z");
            compare(column(role), [false, false, false]);
        }
        chooseFromMenuOf("pan", "modulate");
        set({ "modulator-rate": "2" });
        chooseFromMenuOf("modulator-depth", "spread");
        set({ "spread-from": "0.1", "spread-to": "0.9" });
        click("confirm");
        compare([0, 1].map(row => Studio.modulation.rows.value(row, "owner")), ["Voice 1", "Voice 3"]);
        compare([0, 1].map(row => parseFloat(Studio.modulation.rows.value(row, "depth"))).sort(), [0.1, 0.9]);
        click("remove-modulator");
        compare(Studio.modulation.rows.count, 0);

        keySequence("Ctrl+D");
        compare([values("pitch"), column("selected")], [[-12, 0, 20, -12, 20], [false, false, false, true, true]]);
        keySequence("Ctrl+Z");
        clickRow(0, Qt.NoModifier, Qt.RightButton);
        click("command:Remove the voices");
        compare(values("pitch"), [0]);
        keySequence("Ctrl+Z");
        keySequence("Ctrl+A");
        click("voice-add");
        keySequence("Ctrl+Del");
        compare(Studio.voices.selectedCount, 1);
        keySequence("Ctrl+A");
        keySequence("Ctrl+Del");
        compare(values("pitch"), [-12]);
    }

    function test_aCloudOf30TakesThreeActionsAndIsOneStep() {
        open(probe.makeSound("burst.wav", [], 1, 1));
        set({ "dry-level": "off", "decay": "300" });
        const before = probe.levelDb(exported(), 0, 1);
        click("voice-cloud");
        until(() => find("cloud-voices").activeFocus);
        compare(Studio.voices.rows.count, 24); // It plays already.
        type("30");
        click("confirm");
        compare([ends("pitch"), ends("pan"), ends("decay"), Studio.voices.selectedCount], [[-0.2, 0.2], [-1, 1], [150, 600], 30]);
        fuzzyCompare(probe.levelDb(exported(), 0, 1), before, 1);
        keySequence("Ctrl+Z");
        compare([values("decay"), Studio.document.redoText], [[300], "Make a cloud"]);
    }

    function test_cancellingACloudLeavesNoTrace() {
        set({ "pitch": "2" });
        keySequence("Ctrl+K");
        set({ "cloud-voices": "4", "cloud-pitch": "0" });
        click("cloud-chord");
        click("option:Minor");
        compare(values("pitch"), [2, 5, 9, 14]);
        set({ "cloud-pitch": "0.2" });
        Studio.cloud.chord = 0;
        click("cancel");
        compare([values("pitch"), Studio.document.undoText], [[2], "Pitch"]);
    }

    function test_aCloudThatIsTooHeavyIsHeardInPartAndMadeWhole() {
        loadVoices([{ size: 16384, hop: 64 }]);
        keySequence("Ctrl+K");
        set({ "cloud-voices": "1024" });
        const most = parseInt(/can play about (\d+) voice.*Export still works/.exec(find("cloud-note").text)[1]);
        compare(Studio.voices.rows.count, most);
        click("confirm");
        compare(Studio.voices.rows.count, 1024);
        keySequence("Ctrl+Z");
        compare(Studio.voices.rows.count, 1);
    }

    function test_aCloudOfAFrozenVoiceGetsItsSound() {
        set({ "dry-level": "off", "er-level": "off" });
        keyClick("f");
        play(probe.makeSound("noise.wav", [], 30, 30));
        Studio.transport.playing = false;
        keySequence("Ctrl+K");
        set({ "cloud-voices": "4" });
        verify(find("cloud-gate").lit);
        click("confirm");
        until(() => column("holds").every(holds => holds));
        open(probe.makeSound("quiet.wav", [], 0, 0.1));
        const cloudDb = probe.levelDb(exported(), 1, 3);
        keySequence("Ctrl+Z");
        compare([values("gate"), column("holds")], [[0], [false]]);
        keyClick("g");
        fuzzyCompare(probe.levelDb(exported(), 1, 3), cloudDb, 1);
        verify(cloudDb > -50);
    }

    function test_aDragInTheTableMovesTheSelectionFromAnyRow() {
        loadThree();
        find("decay").forceActiveFocus();
        keySequence("Ctrl+G");
        keyClick(Qt.Key_Down);
        compare([Studio.voices.selected, values("decay")], [1, [1000, 2000, 4000]]);
        keySequence("Ctrl+A");
        mouseDrag(find("pitch@0"), 20, 12, 0, -50);
        compare(values("pitch"), [0, 12, 24]);
        mouseDrag(find("pitch@2"), 20, 12, 0, 25, Qt.LeftButton, Qt.ControlModifier);
        compare(values("pitch"), [-6, 6, 18]);
    }

    function test_spreadAndRandomise() {
        loadVoices([{}, {}, {}, {}, {}]);
        chooseFromMenuOf("decay", "spread");
        until(() => shows("Spread Decay over 5 voices"));
        set({ "spread-from": "0.5 s", "spread-to": "8 s" });
        click("confirm");
        compare(values("decay").sort((a, b) => a - b), [500, 1000, 2000, 4000, 8000]);

        chooseFromMenuOf("pitch", "randomise");
        set({ "spread-from": "3", "spread-to": "9" });
        const first = values("pitch");
        click("draw-again");
        verify(values("pitch").join() !== first.join() && ends("pitch")[0] >= 3 && ends("pitch")[1] <= 9);
        Studio.decks.crossfade = 0.7; // as a controller does it
        until(() => !shows("Randomise Pitch"));
        compare([Studio.document.undoText, Studio.decks.crossfade], ["Spread Decay", 0.7]);
        keyClick("a");
        compare(ends("pitch"), [0, 0]);
    }

    function test_theTableSortsAndEdits() {
        loadVoices(Array.from({ length: 1024 }, (_, voice) => ({ size: 64, decay: 100 + voice, "er-level": "off" })));
        click("voice-table");
        click("sort:decay");
        click("sort:decay");
        compare(search(find("decay@1023"), item => item instanceof Text).text, "1.12 s");
        mouseDoubleClickSequence(find("decay@1022"));
        enter("50 ms");
        compare([values("decay")[1022], Studio.voices.rows.value(1, "voice")], [50, 1022]); // The row stays.
        keyClick(Qt.Key_Up, Qt.ShiftModifier);
        keyClick(Qt.Key_Left);
        enter("7");
        mouseDrag(find("pitch@1022"), 20, 12, 0, -21);
        compare(values("pitch").slice(1021), [0, 12, 12]);
        keySequence("Ctrl+G");
        compare([Studio.voices.rows.value(0, "voice"), shown("pitch")], [0, "+12.0 st"]);
        find("voice1022");
    }

    function test_theFreezeLightStaysOnWhenAVoiceIsAdded() {
        keyClick("f");
        click("voice-add");
        compare([find("freeze-all").lit, column("frozen")], [true, [true, true]]);
        Studio.presets.addAsLayer("Default");
        verify(!find("freeze-all").lit && find("partly-frozen"));
    }
}
