import QtQuick
import Spectrail

WindowCase {
    name: "Views"

    function init() {
        startAfresh();
        Studio.views.resetZoom();
        Studio.views.paused = false;
    }

    function test_aDrawnPointAndDraggedEdgesShapeTheTail() {
        open(probe.makeSound("burst.wav", [], 0.5, 0.5));
        set({ "dry-level": "off", "er-level": "off", "tilt": "0.5" });
        const plot = find("decay-plot");
        const placeOf = (hz, seconds) => Qt.point(Studio.decay.xOf(hz) * plot.width, Studio.decay.yOf(seconds) * plot.height);
        const drag = (from, to) => {
            mousePress(plot, from.x, from.y);
            mouseMove(plot, to.x, to.y);
            mouseRelease(plot, to.x, to.y);
        };
        const start = placeOf(2500, 1);
        mouseDoubleClickSequence(plot, start.x, start.y);
        const point = find("decay-point2");
        drag(point.mapToItem(plot, 7, 7), placeOf(4000, 3));
        fuzzyCompare(parseFloat(point.label), 3, 0.1);
        drag(placeOf(20000, 20), placeOf(4200, 20));
        drag(placeOf(20, 20), placeOf(3700, 20));
        const file = exported();
        verify(probe.share(file, 3550, 4450) > 0.999);
        fuzzyCompare(probe.decaySeconds(file, 0.9, 3), 2.75, 0.3);

        mouseClick(point);
        keyClick(Qt.Key_Delete);
        compare(Studio.decay.points.count, 3);
    }

    function test_aDoubleClickRemovesOnePointAndMovesNoOther() {
        const plot = find("decay-plot");
        const kept = find("decay-point1").label;
        const place = find("decay-point0").mapToItem(plot, 7, 7);
        mouseClick(plot, place.x, place.y);
        probe.pressAgain(plot, place);
        mouseMove(plot, place.x + 2, place.y);
        mouseRelease(plot, place.x + 2, place.y);
        compare(Studio.decay.points.count, 2);
        compare(find("decay-point0").label, kept);
    }

    function test_theFirstPointLengthensTheBassAloneAndMacrosCount() {
        const modulators = [{ source: "macro-1", target: "decay", depth: 1 }];
        Studio.presets.load(0, probe.makeText("macro.json", JSON.stringify({ voices: [{ decay: 1000, modulators }] })));
        const seconds = () => [0, 1, 2].map(index => parseFloat(find("decay-point" + index).label));
        set({ "macro-1": "1", "decay-scale": "1.5" });
        compare(seconds(), [3, 3, 3]);
        Studio.decay.movePoint(0, Studio.decay.xOf(100), Studio.decay.yOf(9));
        compare(seconds(), [9, 3, 3]);
    }

    function test_aNarrowPartialShowsAtAHugeSizeAndTheKeysReadIt() {
        set({ "size": "1048576", "hop": "32768" });
        keySequence("Shift+X");
        play(probe.makeSound("tone.wav", [Studio.views.hzAt(0.4)], 120, 120));
        find("envelopes").forceActiveFocus();
        Studio.views.pointer = Qt.point(-1, 0);
        for (let press = 0; press < 10; ++press)
            keyClick(Qt.Key_Up, Qt.ShiftModifier);
        until(() => parseFloat(find("read-out").text.split("envelope ")[1]) > -45);
        const place = find("envelopes").mapToItem(app.contentItem, find("envelopes").width - 4, 0.4 * find("envelopes").height);
        Studio.views.pointer = Qt.point(-1, 0);
        const image = grabImage(app.contentItem);
        const brightest = from => Math.max(...[-1, 0, 1].map(row => image.red(place.x, from + row)));
        verify(brightest(place.y) > brightest(place.y - 25) + 40);
    }

    function test_theReadOutNamesHertzNoteAndLevelAndZoomKeepsItsPlace() {
        play(probe.makeSound("tone.wav", [440], 30, 30));
        const pane = find("spectrogram");
        const y = Math.round(Studio.views.yOf(440) * pane.height);
        mouseMove(pane, pane.width - 9, y);
        mouseMove(pane, pane.width - 3, y);
        until(() => /^4[34]\d\.\d Hz.*A4 .*input -1[23] dB/.test(find("read-out").text));
        const before = Studio.views.hzAt(y / pane.height);
        mouseWheel(pane, 100, y, 0, 600);
        fuzzyCompare(Studio.views.hzAt(y / pane.height), before, 0.01);
        verify(Studio.views.highHz < 5000);
        mouseWheel(pane, 100, y, 0, 240, Qt.NoButton, Qt.ControlModifier);
        fuzzyCompare(Studio.views.seconds, 8 / 1.44, 0.01);
        click("range");
        verify(shows("−105 to 0 dB"));
        Studio.views.rangeDb = 90;
    }

    function test_theSpectrogramShowsWhatTheReverbAdds() {
        set({ "transpose": "12" });
        play(probe.makeSound("tone.wav", [500], 30, 30));
        const levelAt = hz => {
            Studio.views.pointer = Qt.point(1, Studio.views.yOf(hz));
            return parseFloat(find("read-out").text.split(/(?:in|out)put /)[1]) || -120;
        };
        until(() => levelAt(500) > -20 && levelAt(1000) < -70);
        click("spectrogram:Output");
        until(() => levelAt(1000) > -45 && levelAt(2000) < -70 && shows("output "));
        keyClick("o");
        verify(find("spectrogram:Input").lit);
    }

    function test_pauseHoldsThePictureWhileTheSoundGoesOn() {
        play(probe.recordingPath("loop_tabla"));
        const pane = find("spectrogram");
        const row = () => {
            const image = grabImage(app.contentItem);
            const place = pane.mapToItem(app.contentItem, pane.width - 100, pane.height / 2);
            return Array.from({ length: 90 }, (_, x) => image.red(place.x + x, place.y)).join();
        };
        keyClick("p");
        const held = row();
        playOn(0.5);
        compare(row(), held);
        keyClick("p");
        until(() => row() !== held);
    }

    function test_anIdleWindowDoesNotRepaint() {
        mouseMove(app.contentItem, 1, 1); // where no tooltip opens
        until(() => probe.isIdle(Studio));
        let frames = 0;
        const count = () => ++frames;
        app.frameSwapped.connect(count);
        let changes = 0; // on a busy machine, the status line has dropouts to show
        const countChange = () => ++changes;
        Studio.status.changed.connect(countChange);
        wait(2000);
        Studio.status.changed.disconnect(countChange);
        // The last frame from before may still have been on its way.
        verify(frames <= changes + 1, `It drew ${frames} frames for ${changes} changes.`);
        frames = 0;
        Studio.decks.bypass = true;
        until(() => frames > 0);
        app.frameSwapped.disconnect(count);
    }
}
