import QtQuick
import Spectrail

WindowCase {
    name: "Layers"

    function test_addRenameMuteSoloAndRemove() {
        open(probe.makeSound("tone.wav", [500], 1, 1));
        set({ "dry-level": "off", "er-level": "off" });
        click("voice-copy");
        set({ "transpose": "12" });
        keyClick(Qt.Key_F2);
        enter("<i>Up");
        compare(shows("<i>Up").textFormat, Text.PlainText);
        fuzzyCompare(probe.share(exported(), 950, 1050), 0.5, 0.3);
        click("solo1");
        verify(probe.share(exported(), 950, 1050) > 0.95);
        click("solo1");
        click("mute1");
        verify(probe.share(exported(), 450, 550) > 0.95);
        click("mute1");
        mouseClick(find("voice0"), 20, 10);
        click("voice-remove");
        verify(probe.share(exported(), 950, 1050) > 0.95);
        verify(!find("voice-remove").enabled);
    }

    function test_anyPresetBecomesALayerAndStemsAddUp() {
        open(probe.makeSound("burst.wav", [], 0.3, 0.3));
        mouseMove(find("voice0"), 20, 10);
        mouseMove(find("voice0"), 21, 10);
        until(() => shows("Double-click to rename it")); // this tip lies over the next button
        click("voice-layers");
        enter("minor choir");
        compare(Studio.voices.rows.count, 4);
        const mix = resultOf(() => {
            click("export");
            click("stems");
            click("export-go");
        });
        Studio.exporter.stems = false;
        const folder = mix.replace(/\.wav$/, " stems");
        compare(probe.filesIn(folder), ["dry.wav", "voice-01.wav", "voice-02-Root.wav", "voice-03-Third.wav", "voice-04-Fifth.wav"]);
        verify(probe.stemResidue(mix, folder) < Math.pow(10, -110 / 20));
    }

    function test_releasingFreezeLeavesALayerThatIsFrozenOfItsOwn() {
        open(probe.makeSound("tone.wav", [500], 1, 1));
        Studio.presets.addAsLayer("Endless Organ");
        keyClick("f");
        verify(find("freeze-all").lit);
        keyClick("f");
        verify(!find("freeze-all").lit);
        verify(probe.levelDb(exported(), 9, 0) > -50);
        mouseClick(find("voice0"), 20, 10);
        verify(!find("freeze").lit);
    }

    function test_aHundredVoicesStayUsable() {
        for (let count = 1; count < 100; ++count)
            Studio.voices.add();
        const list = find("voices");
        until(() => list.contentY > 0);
        const last = find("voice99").mapToItem(list, 0, 0).y;
        verify(last >= 0 && last < list.height);
        find("decay").forceActiveFocus();
        mouseClick(find("voice99"), 20, 10);
        keyClick(Qt.Key_Up);
        keyClick("s");
        compare(Studio.voices.selectedName, "Voice 99");
        play(probe.makeSound("noise.wav", [], 30, 30));
        until(() => Studio.voices.rows.value(98, "level") > 0.3 && Studio.voices.rows.value(97, "level") === 0);
    }

    function test_theEnvelopeGramFollowsTheSelectedVoiceOrShowsAll() {
        click("voice-add");
        set({ "transpose": "12" });
        play(probe.makeSound("tone.wav", [1000], 30, 30));
        const pane = find("envelopes");
        const loudAt = hz => {
            mouseMove(pane, pane.width - 9, 100);
            mouseMove(pane, pane.width - 2, Studio.views.yOf(hz) * pane.height);
            return parseFloat(find("read-out").text.split("envelope ")[1]) > -35;
        };
        until(() => loudAt(2000) && !loudAt(1000));
        mouseClick(find("voice0"), 20, 10);
        until(() => loudAt(1000) && !loudAt(2000));
        click("watch-all");
        until(() => loudAt(1000) && loudAt(2000));
        click("watch-all");
    }

    function test_aFrozenVoiceKeepsItsMeterAtAnotherSize() {
        set({ "er-level": "off" });
        keyClick("f");
        play(probe.makeSound("tone.wav", [500], 30, 30));
        play(probe.makeSound("quiet.wav", [500], 0, 30));
        set({ "size": "2048" });
        playOn(2.5); // a meter falls in 2 s
        verify(Studio.voices.rows.value(0, "level") > 0.3);
    }
}
