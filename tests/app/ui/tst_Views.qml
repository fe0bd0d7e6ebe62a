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
        const pane = find("envelopes");
        const yOf = hz => Studio.views.yOf(hz) * pane.height;
        mouseDoubleClickSequence(pane, pane.width * 0.4, yOf(4000));
        const point = find("decay-point0");
        const start = point.mapToItem(pane, 6, 6);
        const tenSeconds = Studio.decay.ticks[2].at * pane.width;
        const oneSecond = Studio.decay.ticks[1].at * pane.width;
        mousePress(pane, start.x, start.y);
        mouseMove(pane, start.x + 10, start.y);
        mouseMove(pane, (oneSecond + tenSeconds) / 2, start.y);
        mouseRelease(pane, (oneSecond + tenSeconds) / 2, start.y);
        fuzzyCompare(parseFloat(point.label), Math.sqrt(10), 0.06);

        for (const [name, hz] of [["high-edge", 4300], ["low-edge", 3700]]) {
            const from = find(name).mapToItem(pane, 200, 6);
            mousePress(pane, from.x, from.y);
            mouseMove(pane, from.x, yOf(hz));
            mouseRelease(pane, from.x, yOf(hz));
        }
        const file = exported();
        verify(probe.share(file, 3550, 4450) > 0.999);
        fuzzyCompare(probe.decaySeconds(file, 0.9, 3), Math.sqrt(10), 0.25);

        point.forceActiveFocus();
        keyClick(Qt.Key_Delete);
        compare(Studio.decay.points.count, 0);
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

    function test_pauseHoldsThePictureWhileTheSoundGoesOn() {
        play(probe.recordingPath("loop_tabla"));
        const pane = find("spectrogram");
        const row = () => {
            const image = grabImage(app.contentItem);
            const place = pane.mapToItem(null, pane.width - 100, pane.height / 2);
            return Array.from({ length: 90 }, (_, x) => image.red(place.x + x, place.y)).join();
        };
        keyClick("p");
        const held = row();
        const position = Studio.transport.position;
        until(() => Studio.transport.position > position + 0.5);
        compare(row(), held);
        keyClick("p");
        until(() => row() !== held);
    }

    function test_anIdleWindowDoesNotRepaint() {
        mouseMove(app.contentItem, 700, app.contentItem.height - 5);
        let frames = 0;
        const count = () => ++frames;
        app.frameSwapped.connect(count);
        until(() => {
            frames = 0;
            wait(1500);
            return frames === 0;
        });
        Studio.decks.bypass = true;
        until(() => frames > 0);
        app.frameSwapped.disconnect(count);
    }
}
