#include "engine/Capture.h"
#include "engine/base/Error.h"
#include "engine/model/Automation.h"
#include "tests/support/Checks.h"
#include "tests/support/Holding.h"
#include "tests/support/Oracle.h"
#include "tests/support/RelayBackend.h"
#include "tests/support/Rig.h"
#include "tests/support/Signals.h"

#include <QObject>
#include <QString>
#include <QTest>

#include <array>
#include <cmath>
#include <span>
#include <vector>

namespace spectrail::test {

class HeldSoundTest : public QObject {
    Q_OBJECT

    /// Purity makes its level steady.
    const Preset a440_ = holdingTones({440}, "size=16384 hop=1024 purity=1");
    const double a440Db_ = levelDb(during(playedAlone(a440_, 1), 0.4, 1));

    static StereoBuffer silence(double seconds) { return StereoBuffer(framesIn(seconds)); }

    /// The last 0.5 s of `seconds` more.
    static double laterDb(Rig& rig, double seconds = 1.5) {
        return levelDb(during(rig.play(silence(seconds).view(), 512), seconds - 0.5, seconds));
    }

private slots:
    void everyBinWithinNinetyDecibelsIsKeptWithinHalfOfOne() {
        StereoBuffer envelopes(4097);
        for (int bin = 0; bin < 4097; ++bin) {
            envelopes.view().left[bin] = static_cast<float>(7 * std::pow(10, -90.0 * bin / 4096 / 20));
            envelopes.view().right[4096 - bin] = envelopes.view().left[bin];
        }
        StereoBuffer back = HeldSound::of(envelopes.view(), rate, 1).envelopesFor(8192, rate, 1);
        for (const int channel : {0, 1})
            for (int bin = 0; bin < 4097; ++bin)
                VERIFY_NEAR(20 * std::log10(back.view().channel(channel)[bin] / envelopes.view().channel(channel)[bin]),
                            0, 0.25);
        QVERIFY(!HeldSound::of(StereoBuffer(4097).view(), rate, 1));
    }

    void capturingItLeavesTheSoundAsItIsAndItComesBackTheSame() {
        const Preset open = tailWith("size=4096 hop=512");
        const StereoBuffer input = noiseBurst(framesIn(0.6), framesIn(2));
        const auto played = [&](bool keeps, Preset& preset) {
            Rig rig;
            return rig.play(input.view(), 512, [&](int frame) {
                preset = frame == 0 ? open : edited(preset, frame == 512 * 40 ? "freeze=on gate=closed" : "");
                for (const Capture& capture : keeps ? rig.engine.collectCaptures() : std::vector<Capture>())
                    applyCapture(capture, preset);
                rig.engine.load({.decks = {preset}});
            });
        };
        Preset kept;
        Preset unkept;
        const StereoBuffer first = played(true, kept);
        QVERIFY(identical(first.view(), played(false, unkept).view()));
        QVERIFY(kept.voices[0].held && !unkept.voices[0].held);
        // Steps of 0.4 dB leave an error of 0.115 dB, which lies 37.5 dB down.
        VERIFY_NEAR(errorDb(during(playedAlone(kept, 2), 1, 2), during(first, 1, 2)), -37.5, 1.5);
        VERIFY_BELOW(errorDb(rendered(kept, input).view(), oracle(kept, input.view(), rate).view()), -90);
    }

    void itKeepsItsPitchAndLevelAtAnySizeAndRate_data() {
        QTest::addColumn<QString>("change");
        QTest::addColumn<int>("sampleRate");
        QTest::newRow("half the size") << "size=8192" << 48'000;
        QTest::newRow("44.1 kHz") << "" << 44'100;
        QTest::newRow("both") << "size=8192" << 44'100;
        QTest::newRow("four times the size") << "size=65536 window=8192" << 48'000;
        QTest::newRow("96 kHz") << "" << 96'000;
        QTest::newRow("96 kHz, sized for 48") << "reference-rate=48000" << 96'000;
    }
    void itKeepsItsPitchAndLevelAtAnySizeAndRate() {
        QFETCH(QString, change);
        QFETCH(int, sampleRate);
        const Preset noisy = edited(a440_, "purity=0");
        const StereoBuffer found = rendered(edited(noisy, change.toStdString()), silence(24), sampleRate);
        VERIFY_NEAR(levelDb(during(found, 1, 24)), a440Db_, 1);
        VERIFY_NEAR(PowerSpectrum(during(found, 1, 24)).centroidHz() * sampleRate / rate, 440, 1);
    }

    void oneCapturedAtAHighRateHasTheSameLevel() {
        const Preset high = holding(tailWith("size=16384 hop=1024 purity=1 reference-rate=48000"),
                                    tones({220}, framesIn(2), framesIn(2), 0.1), 96'000);
        VERIFY_NEAR(levelDb(during(playedAlone(high, 1), 0.4, 1)), a440Db_, 0.3);
    }

    void aChangeOfShapeReshapesTheDroneAndDoesNotDoubleIt() {
        Rig rig;
        Preset preset = a440_;
        for (const char* change :
             {"", "size=8192", "hop=256", "size=32768 window=4096", "size=16384 window=full hop=1024"}) {
            rig.engine.load({.decks = {preset = edited(preset, change)}});
            VERIFY_NEAR(laterDb(rig), a440Db_, 0.7);
            rig.engine.maintain();
        }
    }

    void itComesBackAfterAnotherPresetAThawAndAPanic() {
        Preset thawed = edited(a440_, "freeze=off decay=200");
        Preset emptied = a440_;
        thawed.voices[0].held = emptied.voices[0].held = {};
        Rig rig;
        rig.engine.load({.decks = {a440_}});
        VERIFY_NEAR(laterDb(rig), a440Db_, 0.1);
        for (const Scene& away :
             {Scene{.decks = {tailWith("")}}, Scene{.decks = {thawed}}, Scene{.decks = {emptied}, .epoch = 1}}) {
            rig.engine.load(away);
            VERIFY_BELOW(laterDb(rig), a440Db_ - 20);
            rig.engine.load({.decks = {a440_}, .epoch = away.epoch});
            VERIFY_NEAR(laterDb(rig), a440Db_, 0.1);
        }
    }

    void aCopyOnTheOtherDeckAndADuplicateSoundToo() {
        Rig rig;
        rig.engine.load({.decks = {a440_, tailWith("")}});
        rig.engine.setBlend({.crossfade = 1});
        VERIFY_BELOW(laterDb(rig), -200);
        Preset copy = a440_;
        rig.engine.load({.decks = {a440_, copy}});
        VERIFY_NEAR(laterDb(rig), a440Db_, 0.1);
        addVoice(copy, copy.voices[0]);
        addLayer(copy, a440_);
        copy.voices[1].pitchSemitones = 5;
        copy.voices[2].pitchSemitones = 12;
        rig.engine.load({.decks = {a440_, copy}});
        VERIFY_NEAR(laterDb(rig), a440Db_ + 10 * std::log10(3), 0.3);
    }

    void automationStoresOneOnlyWhereThereIsNoneAndStartsCleanIfUnfrozen() {
        const StereoBuffer input = tones({1000}, framesIn(1), framesIn(2), 0.1);
        Preset empty = a440_;
        empty.voices[0].held = {};
        std::vector<StereoBuffer> outputs;
        for (const Preset& preset : {a440_, empty}) {
            Rig rig;
            rig.engine.load({.decks = {preset}, .automation = {parseAutomation("freeze=0:off,0.8:on")}});
            outputs.push_back(rig.play(input.view()));
            QCOMPARE(rig.engine.collectCaptures().size(), preset.voices[0].held ? 0 : 1);
        }
        QVERIFY(identical(outputs[0].view(), outputs[1].view()));
    }

    void aRefreezeAfterAnAutomatedFreezeIsTheUsers() {
        Rig rig;
        Scene scene{.decks = {tailWith("size=1024 gate=closed")}};
        rig.engine.load(scene);
        rig.engine.send(at(0.2, {.control = Control::Freeze, .value = 1, .cause = Cause::Playback}));
        rig.play(noiseBurst(framesIn(0.5), framesIn(0.5)).view());
        const std::vector<Capture> automated = rig.engine.collectCaptures();
        QVERIFY(automated.size() == 1 && !automated[0].byUser);
        applyCapture(automated[0], *scene.decks[0]);
        rig.engine.load(scene);

        Voice& voice = scene.decks[0]->voices[0];
        voice.freeze = true;
        voice.held = {};
        rig.engine.load(scene);
        rig.play(silence(0.1).view());
        const std::vector<Capture> refrozen = rig.engine.collectCaptures();
        QCOMPARE(refrozen.size(), 1);
        QVERIFY(refrozen[0].byUser);
    }

    void aModulatorStoresNone() {
        Preset preset = tailWith("size=1024 gate=closed");
        preset.voices[0].modulators = {{.target = Control::Freeze, .depth = 1, .rateHz = 4}};
        Rig rig;
        rig.engine.load({.decks = {preset}});
        VERIFY_ABOVE(levelDb(rig.play(noiseBurst(framesIn(1), framesIn(1)).view()).view()), -40);
        QVERIFY(rig.engine.collectCaptures().empty());
    }

    void liveItIsCapturedLongBeforeTheHopEnds() {
        Rig rig({.live = true, .blockFrames = 512, .waitsForTails = true});
        const Preset open = tailWith("size=65536");
        rig.engine.load({.decks = {open}});
        rig.play(tones({440}, 70'000, 70'000).view(), 512);
        const Scene frozen{.decks = {edited(open, "freeze=on gate=closed")}};
        rig.engine.load(frozen);
        rig.play(StereoBuffer(1024).view(), 512);
        rig.engine.finishCaptures(frozen);
        QCOMPARE(rig.engine.collectCaptures().size(), 1);
    }

    void anEditsPendingSoundIsTheOneThatAnEventCaptures() {
        const StereoBuffer input = tones({440}, framesIn(1), framesIn(1), 0.1);
        const Preset open = tailWith("size=16384 hop=1024 purity=1");
        Rig rig;
        rig.engine.load({.decks = {open}});
        rig.play(input.view());
        int completions = 0;
        Preset preset = edited(open, "freeze=on gate=closed");
        requestCaptures(open, preset, [&] { ++completions; });
        const Preset copy = preset;
        rig.engine.load({.decks = {preset}});
        QVERIFY(copy.voices[0].held.isPending() && copy == preset && copy != edited(open, "freeze=on gate=closed"));
        VERIFY_NEAR(laterDb(rig), a440Db_, 0.3);
        QVERIFY(copy.voices[0].held == a440_.voices[0].held && rig.engine.collectCaptures().empty());
        QCOMPARE(completions, 1);
        rig.engine.maintain();
        QCOMPARE(rig.engine.status().ringingTails, 0);
    }

    void editsThatComeInOneSceneWithTheFreezeGetItsSound_data() {
        QTest::addColumn<QString>("change");
        QTest::addColumn<int>("voices");
        QTest::addColumn<int>("frozenDeck");
        QTest::newRow("a new size") << "size=8192" << 1 << 0;
        QTest::newRow("a duplicate") << "" << 2 << 0;
        QTest::newRow("B copied to A") << "" << 1 << 1;
    }
    void editsThatComeInOneSceneWithTheFreezeGetItsSound() {
        QFETCH(QString, change);
        QFETCH(int, voices);
        QFETCH(int, frozenDeck);
        const Preset open = tailWith("size=16384 hop=1024 purity=1");
        Scene scene{.decks = {edited(open, "attack=900"), edited(open, "attack=900")},
                    .watch = Scene::Watch{static_cast<Deck>(frozenDeck)}};
        scene.decks[frozenDeck] = open;
        Rig rig;
        rig.engine.load(scene);
        rig.play(tones({440}, framesIn(1), framesIn(1), 0.1).view());

        Preset preset = edited(open, "freeze=on gate=closed");
        requestCaptures(open, preset);
        preset = edited(preset, change.toStdString());
        if (voices == 2)
            addVoice(preset, preset.voices[0]);
        preset.voices.back().pitchSemitones = 12 * (voices - 1);
        scene.decks = {preset, preset};
        rig.engine.load(scene);
        rig.play(silence(0.1).view());
        rig.engine.maintain();
        QVERIFY(preset.voices.back().held == a440_.voices[0].held);
        VERIFY_NEAR(laterDb(rig), a440Db_ + 10 * std::log10(voices), 0.7);
        for (int round = 0; round < 3; ++round) { // the tail that captured it has given way to one that starts from it
            rig.engine.maintain();
            rig.play(silence(0.1).view());
        }
        QCOMPARE(rig.engine.status().ringingTails, 0);
    }

    void aPendingSoundThatCannotBeCapturedEndsEmpty() {
        const Preset open = tailWith("size=1024");
        const auto frozen = [&] {
            Preset preset = edited(open, "freeze=on gate=closed");
            requestCaptures(open, preset);
            return preset;
        };
        const std::array presets{frozen(), frozen(), frozen()};
        {
            Rig rig;
            rig.engine.load({.decks = {presets[0]}}); // no tail has played the voice
            rig.engine.load({.decks = {presets[1]}});
            QVERIFY(presets[0].voices[0].held.isEmpty() && presets[1].voices[0].held.isPending());
            rig.engine.load({.decks = {open}}); // it is thawed first
            rig.engine.load({.decks = {presets[2]}});
            QVERIFY(presets[1].voices[0].held.isEmpty() && presets[2].voices[0].held.isPending());
        }
        QVERIFY(presets[2].voices[0].held.isEmpty());
    }

    void aFreezeDoesNotCaptureATailFromBeforeThePanic() {
        const Preset open = tailWith("size=1024 decay=10s");
        Rig rig;
        rig.engine.load({.decks = {open}});
        rig.play(tones({440}, framesIn(0.5), framesIn(0.5)).view());
        Scene scene{.decks = {edited(open, "freeze=on gate=closed")}, .epoch = 1};
        requestCaptures(open, *scene.decks[0]);
        rig.engine.load(scene);
        rig.play(StereoBuffer(rate).view());
        QVERIFY(scene.decks[0]->voices[0].held.isEmpty());
    }

    void aGroupThatHasFailedLeavesNoSoundPending() {
        WorkerPool pool(1);
        RelayBackend backend(pool);
        backend.beforeHops = [](const GroupShape&, std::span<const StereoView>) { throw Error("It broke."); };
        Engine engine({.live = true}, backend, pool);
        const Preset open = tailWith("size=1024");
        engine.load({.decks = {open}});
        StereoBuffer audio = noiseBurst(2048, 2048);
        engine.process(audio.view(), audio.view());
        QTRY_COMPARE(engine.status().failure, "It broke.");
        Preset frozen = edited(open, "freeze=on gate=closed");
        requestCaptures(open, frozen);
        engine.load({.decks = {frozen}});
        QVERIFY(frozen.voices[0].held.isEmpty());
    }

    void theUsersThawOrOpeningOrNewFreezeDropsIt() {
        const auto keeps = [&](const char* from, const char* change) {
            const Preset before = edited(a440_, from);
            Preset after = edited(before, change);
            dropSoundsAfterSwitching(before, after);
            return static_cast<bool>(after.voices[0].held);
        };
        QVERIFY(!keeps("", "freeze=off") && !keeps("", "gate=open") && !keeps("freeze=off", "freeze=on"));
        QVERIFY(keeps("", "size=512") && keeps("freeze=off gate=open", "gate=closed"));
    }
};

SPECTRAIL_TEST(HeldSoundTest)

} // namespace spectrail::test

#include "HeldSoundTest.moc"
