import QtQuick
import Spectrail

WindowCase {
    name: "Timeline"

    function init() {
        Studio.writer.on = false;
        Studio.projects.startNew();
        startAfresh();
        Studio.transport.closeFile();
        Studio.transport.looping = false;
        Studio.lanes.open = false;
    }

    function curves() {
        return probe.curvesOf(Studio.document);
    }

    // The place in a lane that has that time and that height.
    function spot(lane, seconds, height) {
        return [6 + seconds / Studio.transport.length * (lane.width - 12), 6 + (1 - height) * (lane.height - 12)];
    }

    function typeInto(name, text) {
        search(find(name), item => item instanceof TextInput).forceActiveFocus();
        enter(text);
    }

    function test_aLaneComesFromAKnobsMenuAndIsDrawnWithTheMouse() {
        mouseClick(find("pitch"), 20, 40, Qt.RightButton);
        click("lane");
        const lane = find("lane0");
        mouseDoubleClickSequence(lane, ...spot(lane, 5, 0.75));
        compare(Studio.laneEditor.valueText, "+12.0 st");
        fuzzyCompare(parseFloat(Studio.laneEditor.timeText), 5, 0.02);
        typeInto("point-time", "4");
        compare(curves(), "pitch=0:0,4:12");

        mouseDrag(lane, ...spot(lane, 4, 0.75), 0, (lane.height - 12) / 2);
        compare(curves(), "pitch=0:0,4:-12");
        mouseDrag(lane, ...spot(lane, 9, 1), -lane.width, lane.height);
        compare(Studio.laneEditor.selectedCount, 2);
        Studio.document.undo();
        compare(curves(), "pitch=0:0,4:12");

        mouseClick(find("ruler"), ...spot(find("ruler"), 2, 0.5));
        click("timeline-close");
        compare(shown("pitch"), "+6.0 st");
        verify(find("pitch").followsCurve && shows("timeline"));
        mouseWheel(find("pitch"), 20, 40, 0, 120);
        verify(shows("Pitch follows its lane") && shown("pitch") === "+6.0 st");
    }

    function test_everyEditHasKeysAndCanBeUndone() {
        keyClick("e");
        Studio.lanes.add("decay");
        const steps = [
            [() => keyClick("n"), "decay=0:1700,0:1700"],
            [() => { keyClick(Qt.Key_Return); enter("2.5"); }, "decay=0:1700,2.5:1700"],
            [() => enter("4 s"), "decay=0:1700,2.5:4000"],
            [() => keyClick(Qt.Key_Right, Qt.AltModifier), "decay=0:1700,2.6:4000"],
            [() => keyClick(Qt.Key_Left, Qt.AltModifier | Qt.ShiftModifier), "decay=0:1700,2.599:4000"],
            [() => { keySequence("Ctrl+A"); keyClick(Qt.Key_Right, Qt.AltModifier); }, "decay=0.1:1700,2.699:4000"],
            [() => { keyClick(Qt.Key_Left); keyClick(Qt.Key_Delete); }, "decay=2.699:4000"],
            [() => { keyClick(Qt.Key_Tab); keyClick(Qt.Key_Return); }, ""]
        ];
        for (const [act, expected] of steps) {
            act();
            compare(curves(), expected);
        }
        for (const [act, expected] of steps.reverse()) {
            compare(curves(), expected);
            keySequence("Ctrl+Z");
        }
        compare(curves(), "decay=0:1700");
    }

    function test_notesAreAddedTypedAndResized() {
        Studio.lanes.add("notes");
        const lane = find("lane0");
        verify(shows("Keys is off"));
        keyClick(Qt.Key_Right);
        keyClick(Qt.Key_Up);
        compare(Studio.laneEditor.valueText, "C#4");
        typeInto("point-value", "Bb3");
        typeInto("note-velocity", "64");
        mouseDrag(lane, spot(lane, 1, 0)[0] - 2, spot(lane, 0, 10.5 / 25)[1], (lane.width - 12) / 5, 0);
        compare(Studio.laneEditor.summary, "note 1 of 1, A#3 at 0.000 s");
        compare(Studio.laneEditor.velocityText, "64");
        fuzzyCompare(parseFloat(Studio.laneEditor.lengthText), 3, 0.03);
        typeInto("point-value", "H4");
        verify(shows("such as C4 or 60"));
    }

    function test_writeTakesKnobsControllersSwitchesAndNotes() {
        Studio.midi.bindings = ["controller 1 20 tilt"];
        Studio.lanes.typeLength("600");
        keyClick("w");
        keyClick(Qt.Key_Space);
        playOn(0.2);
        const knob = find("pitch");
        mousePress(knob, 30, 50);
        for (let pixel = 1; pixel <= 50; ++pixel)
            mouseMove(knob, 30, 50 - pixel, 5);
        compare(curves(), "");
        compare(shown("pitch"), "+12.0 st");
        mouseRelease(knob, 30, 0);
        until(() => Studio.document.undoText === "Write Pitch");
        keyClick("f");
        verify(Studio.decks.frozen);
        for (const value of [60, 64, 70, 127])
            probe.sendController(Studio.midi, 20, value);
        probe.sendNote(Studio.midi, 67);
        playOn(0.1);
        keyClick(Qt.Key_Space);
        verify(/^pitch=.*:0,.*:12 freeze=0:off,[0-9.]+:on tilt=.*:1$/.test(curves()), curves());
        compare(Studio.lanes.rows.value(3, "title"), "Notes");

        keyClick(Qt.Key_Home);
        verify(shown("pitch") === "0.0 st" && !Studio.decks.frozen);
        for (let step = 0; step < 4; ++step)
            keySequence("Ctrl+Z");
        verify(!Studio.lanes.used && !Studio.presets.modified[0]);
        Studio.midi.bindings = [];
    }

    function test_aDragEndsWhenAnotherLaneIsChosen() {
        Studio.lanes.add("pitch");
        Studio.lanes.add("decay");
        const lane = find("lane0");
        mousePress(lane, ...spot(lane, 0, 0.5));
        mouseMove(lane, ...spot(lane, 0, 0.75));
        keyClick(Qt.Key_PageDown);
        mouseMove(lane, ...spot(lane, 3, 0.25));
        mouseRelease(lane, ...spot(lane, 3, 0.25));
        compare(curves(), "pitch=0:12 decay=0:1700");
    }

    function test_besideALaneVoicesKeepTheirDifferencesThroughADrag() {
        Studio.voices.add();
        set({ "tail-delay": "300" });
        Studio.voices.table.click(0, 0);
        Studio.voices.selectAll();
        Studio.lanes.add("pitch");
        Studio.lanes.open = false;
        const before = Array.from(probe.valuesOf(Studio.document, "tail-delay"));
        const knob = find("tail-delay");
        mousePress(knob, 20, 30);
        for (const y of [-300, -220])
            mouseMove(knob, 20, y);
        mouseRelease(knob, 20, -220);
        const after = probe.valuesOf(Studio.document, "tail-delay");
        verify(after[0] !== before[0], `${before} and ${after}`);
        fuzzyCompare(after[1] / after[0], before[1] / before[0], 0.01);
    }

    function test_whatALaneFreezesLeavesThePresetAloneAndCanBeLooped() {
        open(probe.makeSound("steady.wav", [500], 4, 4));
        Studio.lanes.add("pitch");
        Studio.laneEditor.addAt(Qt.point(1, 0.75));
        Studio.laneEditor.addAt(Qt.point(3.9, 0.75));
        Studio.laneEditor.addAt(Qt.point(4, 0));
        for (const key of ["freeze", "gate"]) {
            Studio.lanes.add(key);
            Studio.laneEditor.addAt(Qt.point(0.5, 1));
        }
        keyClick(Qt.Key_Space);
        until(() => Studio.transport.time > 1.2);
        keyClick(Qt.Key_Space);
        verify(find("holds0") && !Studio.presets.modified[0]);
        const loop = resultOf(() => {
            keySequence("Ctrl+Shift+L");
            click("export-go");
        });
        verify(probe.share(loop, 950, 1050) > 0.95);
        fuzzyCompare(probe.levelDb(loop, 0, 4), probe.levelDb(loop, 4, 8), 3);
        verify(Studio.projects.saveAs(Studio.projects.suggestedFolder(), "Loop", true) && probe.rendersAs(Studio.projects.file, loop));
    }

    function test_aKnobThatIsHeldThroughTheWrapGoesOnWriting() {
        Studio.lanes.add("pitch");
        Studio.lanes.typeLength("1.5");
        Studio.transport.looping = Studio.writer.on = true;
        Studio.transport.jumpTo(0.5);
        const knob = find("lane-knob0");
        keyClick(Qt.Key_Space);
        mousePress(knob, 15, 15);
        mouseMove(knob, 15, -35);
        until(() => Studio.transport.time < 0.5 && Studio.transport.time > 0.25);
        keyClick(Qt.Key_Space);
        mouseRelease(knob, 15, -35);
        Studio.transport.jumpTo(0.2);
        compare(probe.valuesOf(Studio.document, "pitch")[0], 12);
    }

    function test_eachDeckHasItsOwnLanes() {
        Studio.lanes.add("pitch");
        keyClick("b");
        verify(shows("Add a lane here"));
        Studio.lanes.add("tilt");
        keyClick("a");
        compare(curves(), "pitch=0:0");
        keySequence("Ctrl+G");
        verify(!Studio.lanes.open);
    }

    function test_aRiserIsHeardExportedSavedAndRestored() {
        open(probe.makeSound("note.wav", [500], 0.3, 0.3));
        set({ "decay": "20 s", "dry-level": "0", "er-level": "off" });
        Studio.lanes.add("pitch");
        Studio.lanes.typeLength("3");
        Studio.laneEditor.addAt(Qt.point(0.5, 0.25));
        Studio.laneEditor.addAt(Qt.point(2, 0.5));
        const before = probe.filesIn(Studio.takes.folder).length;
        keySequence("Ctrl+E");
        click("reverse");
        find("export-landing").forceActiveFocus();
        type("2");
        click("export-listen");
        until(() => Studio.takes.list.heard !== "");
        compare(probe.seconds(Studio.takes.list.heard), 2.3);
        compare(probe.filesIn(Studio.takes.folder).length, before);
        const riser = resultOf(() => click("export-go"));
        verify(Studio.takes.list.heard === "" && probe.share(riser, 240, 480) > 0.2);

        keySequence("Ctrl+P");
        enter("Riser");
        const project = Studio.transport.file.replace("note.wav", "Riser.spectrail");
        compare(app.title, "Riser – Spectrail");
        verify(probe.rendersAs(project, riser));

        Studio.projects.startNew();
        Studio.presets.load(0, "Glacier");
        Studio.takes.refresh();
        until(() => Studio.takes.list.rows.value(0, "path") === riser);
        click("takes");
        click("restore-take0");
        compare(curves(), "pitch=0:0,0.5:-12,2:0");
        probe.drop(app, project);
        until(() => Studio.exporter.landing === "2 s" && Studio.projects.name === "Riser");
    }
}
