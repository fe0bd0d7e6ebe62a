#include "engine/model/Parameter.h"
#include "tests/support/Checks.h"
#include "tests/support/Rig.h"

#include <QObject>
#include <QString>
#include <QStringList>
#include <QTest>

#include <algorithm>
#include <cmath>
#include <functional>
#include <random>
#include <vector>

namespace spectrail::test {

class ChangeTest : public QObject {
    Q_OBJECT

    static constexpr int callFrames = 240;
    static constexpr double clickFree = 0.002; // a step of -64 dBFS would show

    /// Everything is below 1 kHz, so that any click stands out.
    static Preset dull() { return presetWith("size=2048 high-cut=900 decay=3s er-level=-6 tail-level=-6"); }

    /// Plays three seconds, and makes the change after 1.505, where no block or period begins.
    static StereoBuffer changed(const Scene& before, const StereoBuffer& input,
                                const std::function<void(Engine&)>& change) {
        Rig rig({.blockFrames = callFrames});
        rig.engine.load(before);
        return rig.play(input.view(), callFrames, [&](int frame) {
            if (frame == 301 * callFrames)
                change(rig.engine);
            rig.engine.maintain();
        });
    }

    static StereoBuffer steady() { return tones({233, 410}, framesIn(3), framesIn(3), 0.2); }
    static StereoBuffer stopped() { return tones({233, 410}, framesIn(1.2), framesIn(3), 0.2); }

private slots:
    void noKnobClicksOrCutsTheTail_data() {
        QTest::addColumn<QString>("change");
        QTest::addColumn<double>("changeDb");
        for (const char* change :
             {"size=512",          "size=32768",     "hop=256",         "window=512",       "attack=900",
              "tilt=0.5",          "color=1.2",      "shift=5",         "drift=1",          "drift=0.3",
              "transpose=5",       "pitch=3",        "pitch-offset=-2", "gate=closed",      "low-cut=100",
              "high-cut=700",      "width=1.6",      "link=on",         "seed=9",           "echoes=5",
              "pre-delay=61",      "tail-delay=140", "tail-delay=4s",   "er-decay-scale=1", "er-send=1",
              "er-pattern=boston", "er-level=off",   "dry-level=off",   "macro-1=1",        "mode=arithmetic"})
            QTest::newRow(change) << change << 0.0;
        // The stretch is heard from 0.1 s after the change, and its middle 0.12 s later, in which 3 s of decay lose 2.4
        // dB.
        QTest::newRow("freeze=on") << "freeze=on" << 2.0;

        QTest::newRow("decay=9s") << "decay=9s" << 1.5;
        QTest::newRow("decay-scale=3") << "decay-scale=3" << 1.5;
        QTest::newRow("decay-curve=300:2") << "decay-curve=300:2" << 1.0;
        QTest::newRow("carrier=real") << "carrier=real" << -2.0;
        QTest::newRow("tail-level=0") << "tail-level=0" << 6.0;
        QTest::newRow("wet-level=-9") << "wet-level=-9" << -9.0;
    }

    void noKnobClicksOrCutsTheTail() {
        QFETCH(QString, change);
        QFETCH(double, changeDb);
        const Preset before = dull();
        const auto turn = [&](Engine& engine) { engine.load({.decks = {edited(before, change.toStdString())}}); };
        const StereoBuffer playing = changed({.decks = {before}}, steady(), turn);
        VERIFY_AUDIO_BELOW(playing, roughness(playing.view()), clickFree);
        const bool inert =
            QStringList{"gate=closed", "link=on", "macro-1=1"}.contains(change); // unfrozen, mono, untied
        QCOMPARE(errorDb(playing.view(), rendered(before, steady()).view()) < -100, inert);

        const StereoBuffer ringing = changed({.decks = {before}}, stopped(), turn);
        const StereoBuffer untouched = changed({.decks = {before}}, stopped(), [](Engine& /*engine*/) {});
        VERIFY_NEAR(levelDb(during(ringing, 1.55, 1.9)) - levelDb(during(untouched, 1.55, 1.9)), changeDb,
                    changeDb == 0 ? 1.5 : std::min(0.75, std::abs(changeDb) / 2));
    }

    void theOldTailRingsOutUnderANewPreset() {
        const auto load = [](Engine& engine) {
            engine.load({.decks = {edited(dull(), "size=8192 seed=3 pre-delay=40")}});
        };
        const StereoBuffer playing = changed({.decks = {dull()}}, steady(), load);
        VERIFY_AUDIO_BELOW(playing, roughness(playing.view()), clickFree);
        const StereoBuffer ringing = changed({.decks = {dull()}}, stopped(), load);
        QVERIFY(identical(during(ringing, 1.6, 3), during(rendered(dull(), stopped()), 1.6, 3)));
    }

    void aVoiceThatJoinsLeavesTheOthersAsTheyWere() {
        const Preset alone = dull();
        Preset joined = alone;
        addLayer(joined, dull());
        joined.voices[1].muted = true;
        const StereoBuffer output =
            changed({.decks = {alone}}, steady(), [&](Engine& engine) { engine.load({.decks = {joined}}); });
        QVERIFY(identical(output.view(), rendered(alone, steady()).view()));
    }

    void aFrozenSoundSurvivesAChangeOfSizeUntilItIsThawed() {
        const Preset frozen = edited(dull(), "freeze=on decay=300");
        Rig rig({.blockFrames = callFrames});
        const auto playThrough = [&](const Preset& preset, const StereoBuffer& input) {
            rig.engine.load({.decks = {preset}});
            return rig.play(input.view(), callFrames, [&](int /*frame*/) { rig.engine.maintain(); });
        };
        const StereoBuffer silence(framesIn(3));
        const double heldDb = levelDb(during(playThrough(frozen, stopped()), 1.5, 3));
        VERIFY_NEAR(levelDb(playThrough(edited(frozen, "size=16384"), silence).view()), heldDb, 1.5);
        QCOMPARE(rig.engine.status().ringingTails, 1);
        QCOMPARE(peakLevel(during(playThrough(edited(frozen, "size=16384 freeze=off"), silence), 2, 3)), 0.0);
        QCOMPARE(rig.engine.status().ringingTails, 0);
        QCOMPARE(rig.engine.status().groups.size(), 1U);
    }

    void aSwitchRevealsATailThatHasDevelopedAllAlong() {
        const Preset b = edited(dull(), "size=4096 decay=6s dry-level=-20");
        const auto toB = [](Engine& engine) { engine.setBlend({.crossfade = 1}); };
        const StereoBuffer output = changed({.decks = {dull(), b}}, steady(), toB);
        VERIFY_AUDIO_BELOW(output, roughness(output.view()), clickFree);
        QVERIFY(identical(during(output, 0, 1.5), during(rendered(dull(), steady()), 0, 1.5)));
        QVERIFY(identical(during(output, 1.55, 3), during(rendered(b, steady()), 1.55, 3)));
    }

    void theMiddleOfTheCrossfaderKeepsTheLevel() {
        const StereoBuffer input = noiseBurst(framesIn(3), framesIn(3));
        for (const Preset& a : {tailWith(""), tailWith("tail-level=off dry-level=0")}) {
            const StereoBuffer output = changed({.decks = {a, edited(a, "seed=1")}}, input,
                                                [](Engine& engine) { engine.setBlend({.crossfade = 0.5F}); });
            VERIFY_NEAR(levelDb(during(output, 2, 3)), levelDb(during(output, 1, 1.5)), 0.3);
        }
    }

    void theMiddleOfTheCrossfaderKeepsTheLevelAfterACopy() {
        const StereoBuffer input = noiseBurst(framesIn(3), framesIn(3));
        for (const char* tweak : {"", "width=0.6 tilt=0.01", "seed=1"}) {
            const Preset a = presetWith("dry-level=off");
            const StereoBuffer output = changed({.decks = {a, edited(a, tweak)}}, input,
                                                [](Engine& engine) { engine.setBlend({.crossfade = 0.5F}); });
            VERIFY_NEAR(levelDb(during(output, 1.55, 3)), levelDb(during(rendered(a, input), 1.55, 3)), 0.2);
        }
    }

    void aBlendDoesNotDependOnTheBufferSize() {
        const auto blended = [](int frames) {
            Rig rig;
            rig.engine.load({.decks = {dull(), edited(dull(), "decay=1s")}});
            rig.engine.setBlend({.crossfade = 0.4F});
            return rig.play(noiseBurst(20'000, 30'000).view(), frames);
        };
        QVERIFY(identical(blended(481).view(), blended(16'384).view()));
    }

    void panicWorksWhileTheSceneIsRefused() {
        Rig rig({.memoryLimitBytes = 100'000'000});
        const Preset frozen = edited(dull(), "freeze=on");
        rig.engine.load({.decks = {frozen}});
        VERIFY_BETWEEN(levelDb(during(rig.play(stopped().view()), 2, 3)), -40, 0);
        VERIFY_THROWS(rig.engine.load({.decks = {edited(frozen, "size=4194304")}, .epoch = 1}), "of memory");
        QCOMPARE(peakLevel(during(rig.play(StereoBuffer(rate).view()), 0.05, 1)), 0.0);
    }

    void anOldTailKeepsTheKeysOfItsOwnPreset() {
        const Preset quiet = edited(dull(), "wet-level=-20 pitch-offset=5 decay-scale=2");
        const StereoBuffer ringing =
            changed({.decks = {quiet}}, stopped(), [](Engine& engine) { engine.load({.decks = {dull()}}); });
        QVERIFY(identical(during(ringing, 1.6, 3), during(rendered(quiet, stopped()), 1.6, 3)));
    }

    void bypassPassesTheInputAlone() {
        const StereoBuffer output =
            changed({.decks = {dull()}}, steady(), [](Engine& engine) { engine.setBlend({.bypass = true}); });
        VERIFY_AUDIO_BELOW(output, roughness(output.view()), clickFree);
        QVERIFY(identical(during(output, 1.55, 3), during(steady(), 1.55, 3)));
    }

    void panicClearsEvenAFrozenTail() {
        const Preset frozen = edited(dull(), "freeze=on");
        const StereoBuffer output = changed({.decks = {frozen}}, stopped(),
                                            [&](Engine& engine) { engine.load({.decks = {frozen}, .epoch = 1}); });
        VERIFY_AUDIO_BELOW(output, roughness(output.view()), clickFree);
        VERIFY_BETWEEN(levelDb(during(output, 1.4, 1.5)), -40, -10);
        QCOMPARE(peakLevel(during(output, 1.55, 3)), 0.0);
    }

    void browsingPresetsDoesNotPileUpTails() {
        Rig rig({.blockFrames = callFrames});
        rig.play(noiseBurst(framesIn(6), framesIn(6)).view(), callFrames, [&](int frame) {
            if (frame % (30 * callFrames) == 0)
                rig.engine.load({.decks = {presetWith("size=1024 decay=100s")}});
            rig.engine.maintain();
        });
        VERIFY_BETWEEN(rig.engine.status().ringingTails, 4, 26); // 9 that ring, and up to 2 s of leavers
    }

    void inputSinceTheLastHopStillGetsItsTail() {
        const Preset before = edited(dull(), "size=262144 dry-level=off er-level=off tail-delay=1");
        const StereoBuffer input = tones({233}, framesIn(1.2), framesIn(8));
        const StereoBuffer output = changed(
            {.decks = {before}}, input, [&](Engine& engine) { engine.load({.decks = {edited(before, "size=512")}}); });
        VERIFY_NEAR(levelDb(during(output, 3, 8)), levelDb(during(rendered(before, input), 3, 8)), 3);
    }

    void aLargePresetRingsOutThroughFurtherChanges() {
        Preset large = dull();
        while (large.voices.size() < 30)
            addVoice(large, large.voices.front());
        Rig rig({.blockFrames = callFrames});
        const StereoBuffer output = rig.play(stopped().view(), callFrames, [&](int frame) {
            if (frame == 0 || frame == 300 * callFrames || frame == 320 * callFrames)
                rig.engine.load({.decks = {frame == 0 ? large : dull()}});
            rig.engine.maintain();
        });
        VERIFY_BELOW(errorDb(during(output, 1.7, 3), during(rendered(large, stopped()), 1.7, 3)), -90);
    }

    void theTailOfAVoiceThatIsGoneEndsWithinSeconds() {
        const StereoBuffer input = tones({233}, framesIn(1.2), framesIn(12));
        for (const char* settings :
             {"mode=arithmetic color=2 decay=120s", "freeze=on tilt=1 decay=120s decay-curve=200:8"}) {
            const StereoBuffer output = changed({.decks = {edited(dull(), settings)}}, input,
                                                [](Engine& engine) { engine.load({.decks = {dull()}}); });
            VERIFY_BETWEEN(levelDb(during(output, 5, 6)), -40, 10);
            VERIFY_BELOW(levelDb(during(output, 11, 12)), -90);
        }
    }

    void aRefusedSceneLeavesTheSoundAsItWas() {
        Rig rig({.memoryLimitBytes = 100'000'000});
        const Preset small = dull();
        rig.engine.load({.decks = {small}});
        VERIFY_THROWS(rig.engine.load({.decks = {edited(small, "size=4194304 dry-level=0")}}),
                      "MB of memory, and 100 MB are available");
        QVERIFY(identical(rig.play(steady().view()).view(), rendered(small, steady()).view()));
    }

    void randomEditsStayFiniteAndLeaveNothingBehind() {
        for (unsigned seed = 0; seed < 12; ++seed) {
            std::mt19937 random(seed);
            Rig rig({.blockFrames = 1 + static_cast<int>(random() % 2000)}, 2);
            Scene scene{.decks = {Preset{}, Preset{}}};
            for (int step = 0; step < 40; ++step) {
                std::vector<Voice>& voices = scene.decks[random() % 2]->voices;
                Voice& voice = voices[random() % voices.size()];
                if (const auto action = random() % 8; action < 5)
                    static_cast<VoiceParameters&>(voice) = randomVoice(random, 4096);
                else if (action == 5)
                    voices.push_back(randomVoice(random, 4096));
                else if (action == 6 && voices.size() > 1)
                    voices.erase(voices.begin());
                else
                    ++scene.epoch;
                rig.engine.load(scene);
                rig.engine.setBlend({.crossfade = static_cast<float>(random() % 3) / 2});
                const auto frames = static_cast<int>(1 + random() % 3000);
                VERIFY_BELOW(peakLevel(rig.play(noiseBurst(frames, frames).view(), 700).view()), 1e6);
                rig.engine.maintain();
            }
            rig.engine.load({.decks = {Preset{}}, .epoch = scene.epoch + 1});
            rig.play(StereoBuffer(framesIn(0.5)).view(), 2000, [&](int /*frame*/) { rig.engine.maintain(); });
            QCOMPARE(rig.engine.status().ringingTails, 0);
        }
    }
};

SPECTRAIL_TEST(ChangeTest)

} // namespace spectrail::test

#include "ChangeTest.moc"
