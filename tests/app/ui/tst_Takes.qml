import QtQuick
import Spectrail

WindowCase {
    name: "Takes"

    function test_0_theLastMinuteIsRescuedShownAndLoaded() {
        keySequence("Shift+R");
        verify(shows("Nothing has sounded yet"));
        open(probe.makeSound("once.wav", [900], 1, 1));
        Studio.transport.looping = false;
        click("bypass");
        click("play");
        until(() => !Studio.transport.playing && Studio.status.leftLevel === 0);

        click("takes");
        const path = resultOf(() => click("last-minute"));
        fuzzyCompare(probe.levelDb(path, 0.1, 0.9), -15.05, 0.1);
        click("show-take0");
        compare(probe.shownFolder(), Studio.takes.folder);
        click("load-take0");
        until(() => Studio.transport.file === path);
    }

    function test_anExportHoldsTheWholeTailAndOverwritesNothing() {
        open(probe.makeSound("burst.wav", [], 0.5, 0.5));
        set({ "decay": "4 s" });
        const first = exported();
        verify(probe.seconds(first) > 4);
        verify(probe.levelDb(first, probe.seconds(first) - 0.2, 0) < -90);
        verify(exported().endsWith("burst - Default 2.wav"));
    }

    function test_folderFormatAndNormalizingAreObeyed() {
        const usual = Studio.takes.folder;
        const source = probe.makeSound("tone.wav", [500], 1, 1);
        play(source);
        click("takes");
        click("take-format");
        click("option:FLAC, 24-bit");
        click("change-folder");
        const start = decodeURIComponent(findChild(app, "folder-dialog").currentFolder).slice("file://".length);
        verify(usual.startsWith(start) && start.length >= usual.length - "/Music/Spectrail".length, start);
        pick("folder-dialog", source.slice(0, source.lastIndexOf("/")));
        keyClick(Qt.Key_Escape);
        const take = record(1);
        verify(take.endsWith(".flac") && !take.startsWith(usual) && probe.share(take, 450, 550) > 0.9);

        const file = resultOf(() => {
            click("export");
            click("export-format");
            click("option:FLAC, 24-bit");
            click("normalize");
            click("export-go");
        });
        verify(file.endsWith("tone - Default.flac"));
        fuzzyCompare(probe.peak(file), Math.pow(10, -1 / 20), 1e-4);
        Studio.takes.flac = Studio.exporter.normalize = false;
        Studio.exporter.format = 0;
        Studio.takes.chooseFolder(fileUrl(usual));
    }

    function test_aTrackIsPickedByNameAndExportedInSurround() {
        play(probe.makeTracks("poly.wav", ["Mix", "<b>Boom</b>", "Lav"]));
        click("source-name");
        click("tracks");
        click("Track 2: <b>Boom</b>");
        until(() => Studio.transport.channels === "2");
        Studio.decks.panic();
        playOn(0.5);
        verify(probe.share(record(1), 950, 1050) > 0.9);
        verify(probe.share(exported(), 950, 1050) > 0.9);
        compare(probe.channelCount(resultOf(() => {
            click("export");
            click("export-layout");
            click("option:5.1");
            click("export-go");
        })), 6);
        open(probe.makeSound("tone.wav", [500], 1, 1));
        compare(Studio.transport.channels, "");
    }

    function test_aTakeIsMeasuredHeardRenamedAndTrashed() {
        open(probe.makeSound("tone.wav", [500], 0.5, 2));
        set({ "wet-level": "off" });
        const path = exported();
        click("takes");
        until(() => Studio.takes.list.rows.value(0, "path") === path);
        compare(Studio.takes.list.rows.value(0, "length"), probe.seconds(path).toFixed(1) + " s");
        click("hear-take0");
        verify(find("hear-take0").lit);
        until(() => Studio.takes.list.heard === "");
        click("rename-take0");
        enter("a/<b>");
        until(() => shows("a__b_.wav"));
        click("trash-take0");
        until(() => shows("to the trash.") && Studio.takes.list.rows.value(0, "name") !== "a__b_.wav");
        verify(Array.from(probe.filesIn(probe.trashFolder())).includes("a__b_.wav"));
        keyClick(Qt.Key_Escape);
    }

    function test_anExportKeepsToTheRegion() {
        open(probe.makeSound("half.wav", [500], 5, 10));
        set({ "wet-level": "off", "dry-level": "0" });
        Studio.transport.setRegion(4, 6);
        const region = exported();
        fuzzyCompare(probe.seconds(region), 2.35, 0.15);
        fuzzyCompare(probe.levelDb(region, 0.1, 0.9), -15.05, 0.1);
        verify(probe.levelDb(region, 1.01, 0) < -200);
        verify(probe.seconds(resultOf(() => {
            click("export");
            click("region-only");
            click("export-go");
        })) > 10);
        Studio.exporter.regionOnly = true;
    }

    function test_aCancelledExportLeavesNoFile() {
        open(probe.makeSound("long.wav", [], 120, 120));
        set({ "decay": "120 s", "hop": "64" });
        const before = probe.filesIn(Studio.takes.folder);
        click("export");
        click("export-go");
        until(() => Studio.exporter.progress > 0);
        keySequence("Ctrl+Q"); // in the sheet
        until(() => shows("An export is still running"));
        keyClick(Qt.Key_Escape);
        app.close();
        verify(app.visible && shows("An export is still running"));
        keyClick(Qt.Key_Escape);
        click("export-go");
        until(() => !Studio.exporter.busy);
        compare(probe.filesIn(Studio.takes.folder), before);
    }

    function test_z_aLostServerEndsTheTakeAndExportStillWorks() {
        play(probe.makeSound("tone.wav", [500], 3, 3));
        keyClick("r");
        until(() => Studio.takes.seconds >= 1);
        probe.setServerRunning(false);
        until(() => shows("The take ended early") && shows("No audio device") && !Studio.takes.recording);
        until(() => Studio.takes.list.rows.value(0, "name")?.startsWith("Spectrail 2") && probe.seconds(Studio.takes.list.rows.value(0, "path")) >= 1);
        verify(probe.share(exported(), 450, 550) > 0.9);
        probe.setServerRunning(true);
        until(() => Studio.status.running && !shows("has stopped or was unplugged. Spectrail keeps"));
    }
}
