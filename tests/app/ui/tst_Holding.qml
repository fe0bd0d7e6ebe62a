import QtQuick
import Spectrail

WindowCase {
    name: "Holding"

    function holds(voice) {
        return search(app.contentItem, item => item.objectName === "holds" + voice) !== null;
    }

    // Freezes a tone of 440 Hz that stands still, and leaves a silent file open.
    function freezeTone() {
        set({ "dry-level": "off", "er-level": "off", "hop": "1024", "purity": "1", "decay": "300" });
        play(probe.makeSound("a.wav", [440], 30, 30));
        keyClick("g");
        keyClick("f");
        Studio.transport.playing = false;
        open(probe.makeSound("quiet.wav", [440], 0, 0.2));
        until(() => holds(0));
    }

    // Takes a second at a time, with neither the mouse nor a key, until `matches` its file.
    function untilHeard(matches) {
        const take = () => resultOf(() => {
            Studio.takes.recording = true;
            until(() => Studio.takes.seconds >= 1);
            Studio.takes.recording = false;
        });
        for (let takes = 1; !matches(take()); ++takes)
            verify(takes < 30, "It is never heard.");
    }

    function untilItSoundsAt(db) {
        untilHeard(file => Math.abs(probe.levelDb(file, 0.5, 0) - db) < 1);
    }

    function untilSilent() {
        untilHeard(file => probe.levelDb(file, 0.5, 0) < -90);
    }

    function test_theSoundFollowsEveryEdit() {
        freezeTone();
        const file = exported();
        const db = probe.levelDb(file, 1, 0);
        verify(db > -45 && probe.share(file, 420, 460) > 0.98);
        untilItSoundsAt(db);

        for (const away of ["nextA", "panic", "freeze-all"]) {
            click(away);
            verify(!holds(0));
            Studio.document.undo();
            untilItSoundsAt(db);
        }
        set({ "size": "4096" });
        untilItSoundsAt(db);
        click("copy");
        click("deckB");
        untilItSoundsAt(db);
        click("voice-copy");
        verify(holds(1));
        click("solo1");
        untilItSoundsAt(db);
    }

    function test_capturingItBelongsToTheFreezesStep() {
        freezeTone();
        compare(Studio.document.undoText, "Freeze");
        Studio.document.undo();
        verify(!holds(0));
        untilSilent();
        Studio.document.redo();
        verify(holds(0));
        untilHeard(file => probe.levelDb(file, 0.5, 0) > -45);
    }

    function test_aSaveStraightAfterTheFreezeHasIt() {
        play(probe.makeSound("a.wav", [440], 30, 30));
        Studio.decks.gateClosed = true;
        Studio.decks.frozen = true;
        verify(Studio.presets.save(0, "At once", ""));
        verify(shows("with its frozen sound"));
        verify(Studio.presets.rows.value(Studio.presets.currentRow, "holdsSound"));
        Studio.presets.load(1, "At once");
        click("deckB");
        verify(holds(0));
    }

    function test_editsStraightAfterTheFreezeGetItsSound(): void {
        set({ "dry-level": "off", "er-level": "off", "hop": "1024", "purity": "1", "decay": "300" });
        play(probe.makeSound("a.wav", [440], 30, 30));
        Studio.decks.gateClosed = true;
        Studio.decks.frozen = true;
        Studio.voices.duplicate();
        Studio.voices.toggleSolo(1);
        Studio.decks.copyToOther();
        Studio.decks.switchTo(1);
        Studio.transport.playing = false;
        until(() => holds(0) && holds(1));
        untilHeard(file => probe.levelDb(file, 0.5, 0) > -45 && probe.share(file, 420, 460) > 0.98);
    }

    function test_anEmptyFreezeSaysSoAndThePictureMovesOn() {
        freezeTone();
        Studio.views.seconds = 1;
        Studio.views.pointer = Qt.point(0.5, Studio.views.yOf(440));
        until(() => /envelope -?[0-9]/.test(Studio.views.readOut));
        verify(!shows("frozen and empty"));
        keyClick("x");
        until(() => shows("frozen and empty"));
        until(() => Studio.views.readOut.includes("envelope silent"));
        Studio.document.undo();
        until(() => /envelope -?[0-9]/.test(Studio.views.readOut));
        Studio.document.redo();
        untilSilent();
        click("empty-freeze-action");
        verify(!Studio.decks.gateClosed && !shows("frozen and empty"));
        Studio.views.resetZoom();
    }

    function test_purityOffersTheHopThatItNeeds() {
        set({ "purity": "1" });
        verify(shows("hop too long"));
        until(() => shows("Purity does nothing"));
        click("hop-advice-action");
        verify(!shows("hop too long") && !shows("Purity does nothing"));
    }

    function test_keysOnTopOfAKeyModulatorOfferToRemoveIt() {
        Studio.presets.load(0, "Playable Freeze");
        verify(!shows("transposed twice"));
        click("keys");
        verify(shows("transposed twice"));
        click("doubled-keys-action");
        verify(!shows("transposed twice") && Studio.voices.haveKeys);
        compare([0, 1, 2].map(row => Studio.modulation.rows.value(row, "source")), ["Darken", "Bend", undefined]);
    }

    function test_theMouseAndTheLettersPlayTheKeys() {
        freezeTone();
        verify(!shows("Key attack"));
        click("keys");
        const c5 = find("note72");
        mousePress(c5, 5, c5.height - 5);
        untilHeard(file => probe.share(file, 850, 910) > 0.95);
        mouseRelease(c5, 5, c5.height - 5);

        keyPress("f"); // the key F above middle C, and not Freeze
        untilHeard(file => probe.share(file, 570, 605) > 0.95);
        verify(Studio.decks.frozen);
        keyClick(Qt.Key_Escape);
        untilSilent();
        keyRelease("f");
        keyClick("f");
        verify(!Studio.decks.frozen);
    }

    function test_aRepeatThatIsNotMarkedAsOneDoesNotPlayTheNoteAgain() {
        click("keys");
        const piano = find("piano");
        const played = [];
        const listen = (note, down) => played.push([note, down]);
        piano.forceActiveFocus();
        piano.played.connect(listen);
        keyPress("a");
        piano.releaseLetter("A"); // as calls, so that no time passes between the two
        piano.pressLetter("A");
        keyPress("s");
        keyRelease("s");
        until(() => played.length >= 3);
        keyRelease("a");
        until(() => played.length >= 4);
        piano.played.disconnect(listen);
        compare(played, [[60, true], [62, true], [62, false], [60, false]]);
    }
}
