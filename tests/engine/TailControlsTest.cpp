#include "tests/support/Checks.h"
#include "tests/support/Rig.h"

#include <QObject>
#include <QString>
#include <QTest>

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <string>
#include <utility>

namespace spectrail::test {

class TailControlsTest : public QObject {
    Q_OBJECT

    static StereoBuffer answerTo(std::initializer_list<double> hz, std::string_view settings) {
        return rendered(tailWith(settings), tones(hz, framesIn(1), framesIn(4)));
    }

    static StereoBuffer answerToNoise(std::string_view settings, double seconds = 1) {
        return rendered(tailWith(settings), noiseBurst(framesIn(seconds), framesIn(4)));
    }

private slots:
    void decayIsTheT60_data() {
        QTest::addColumn<QString>("settings");
        QTest::addColumn<double>("seconds");
        QTest::newRow("default") << "" << 1.7;
        QTest::newRow("short") << "size=512 decay=600" << 0.6;
        QTest::newRow("long") << "decay=20s" << 20.0;
        QTest::newRow("short hop") << "size=16384 hop=512 decay=3s" << 3.0;
        // A decade from the pivot at 632 Hz, the factor is 1 -+ 2/3 of the tilt.
        QTest::newRow("tilted highs") << "decay=3s tilt=0.75 low-cut=6100 high-cut=6550" << 1.5;
        QTest::newRow("tilted the other way") << "decay=2s tilt=-0.75 low-cut=6100 high-cut=6550" << 3.0;
        QTest::newRow("beyond the curve") << "decay=1s decay-curve=100:1,1k:4 low-cut=2k" << 4.0;
        QTest::newRow("along the curve") << "decay=1s decay-curve=1k:1,16k:4 low-cut=3800 high-cut=4200" << 2.0;
    }

    void decayIsTheT60() {
        QFETCH(QString, settings);
        QFETCH(double, seconds);
        const StereoBuffer tail = answerToNoise(settings.toStdString());
        VERIFY_NEAR(decaySeconds(during(tail, 1.5, 1.5 + std::min(2.5, 1.5 * seconds))), seconds, 0.05 * seconds);
    }

    void arithmeticModeFallsInALineAndStops() {
        // A sine of amplitude A on a bin reads A sqrt(N) / pi, here 1.8, and that falls by 4 per decay time.
        const StereoBuffer tail = answerTo({3000}, "size=512 mode=arithmetic decay=4s tail-delay=1");
        const double stopSeconds = 1 + 0.25 * std::sqrt(512) / M_PI;
        VERIFY_BETWEEN(peakLevel(during(tail, stopSeconds - 0.1, stopSeconds - 0.05)), 1e-3, 0.1);
        QCOMPARE(peakLevel(during(tail, stopSeconds + 0.05, 4)), 0.0);
    }

    void attackSetsTheRise() {
        const StereoBuffer input = tones({1500, 4500, 7500, 10'500}, framesIn(4), framesIn(4));
        const StereoBuffer slow = rendered(tailWith("size=512 attack=6s tail-delay=1"), input);
        const StereoBuffer fast = rendered(tailWith("size=512 attack=1 tail-delay=1"), input);
        const double expectedDb = 20 * std::log10(1 - std::pow(10, -3 * 0.5 / 6));
        VERIFY_NEAR(levelDb(during(slow, 0.48, 0.52)) - levelDb(during(fast, 0.48, 0.52)), expectedDb, 0.4);
    }

    void freezeHoldsAndItsGateKeepsSoundOut() {
        const Preset open = tailWith("size=2048 freeze=on");
        for (const bool closes : {false, true}) {
            Rig rig;
            rig.engine.load({.decks = {open}});
            const StereoBuffer first = rig.play(tones({1000}, framesIn(0.5), framesIn(4)).view());
            rig.engine.load({.decks = {edited(open, closes ? "gate=closed" : "")}});
            const StereoBuffer second = rig.play(tones({5000}, framesIn(0.5), framesIn(4)).view());
            const PowerSpectrum before(during(first, 1, 4));
            const PowerSpectrum after(during(second, 1, 4));
            VERIFY_NEAR(after.powerBetween(900, 1100) / before.powerBetween(900, 1100), 1, 0.3);
            VERIFY_NEAR(after.shareBetween(4900, 5100), closes ? 0 : 0.5, closes ? 1e-6 : 0.1);
        }
    }

    void theGateActsOnlyWhileFrozen() {
        VERIFY_BETWEEN(levelDb(during(answerToNoise("gate=closed"), 0.5, 1)), -25, -15);
        QVERIFY(identical(answerToNoise("gate=closed").view(), answerToNoise("").view()));
    }

    void colorIsAnExponentOfTheLevel() {
        for (const double color : {0.5, 1.3, 3.0}) {
            const Preset preset = tailWith("size=1024 color=" + QString::number(color).toStdString());
            const auto levelFor = [&](float amplitude) {
                return levelDb(rendered(preset, noiseBurst(9000, 30'000, amplitude)).view());
            };
            VERIFY_NEAR(levelFor(0.5F) - levelFor(0.05F), 20 * color, 0.01);
        }
    }

    void shiftMovesByBins() {
        for (const int bins : {100, -64}) {
            const StereoBuffer tail = answerTo({3000}, "decay=5s shift=" + std::to_string(bins));
            VERIFY_NEAR(PowerSpectrum(during(tail, 0.3, 3.1)).centroidHz(), 3000 + bins * 48'000.0 / 8192, 2);
        }
    }

    void driftHasTheSameRateAtAnyHop() {
        for (const char* hop : {"half", "256"}) {
            const StereoBuffer tail = answerTo({3000}, std::string("freeze=on drift=4 hop=") + hop);
            const double hzPerSecond = 4 * (48'000.0 / 8192) * (48'000.0 / 4096);
            VERIFY_NEAR(PowerSpectrum(during(tail, 3.2, 3.9)).centroidHz() -
                            PowerSpectrum(during(tail, 1.4, 2.1)).centroidHz(),
                        1.8 * hzPerSecond, 0.1 * hzPerSecond);
        }
    }

    void aFifthUpKeepsPartialsInTune() {
        const double fifth = std::exp2(7.0 / 12);
        const PowerSpectrum tail(during(answerTo({440, 1320}, "transpose=7"), 0, 3));
        const double share = tail.shareBetween(440 * fifth - 25, 440 * fifth + 25) +
                             tail.shareBetween(1320 * fifth - 25, 1320 * fifth + 25);
        qInfo() << "share within 25 Hz:" << share;
        VERIFY_ABOVE(share, 0.95);
    }

    void transposingKeepsTheEnergyThatStaysInTheBand() {
        const auto levelWith = [](const std::string& semitones) {
            return levelDb(
                answerToNoise("size=1024 attack=1 decay=10 low-cut=0 high-cut=96k transpose=" + semitones, 4).view());
        };
        VERIFY_NEAR(levelWith("-12") - levelWith("0"), 0, 0.3);
        VERIFY_NEAR(levelWith("12") - levelWith("0"), -3.01, 0.3); // the upper half of white noise leaves
    }

    void theBandIsABrickWall() {
        const PowerSpectrum tail(during(answerToNoise("low-cut=1k high-cut=2k"), 0, 3));
        VERIFY_BELOW(tail.shareBetween(0, 950) + tail.shareBetween(2050, 24'000), 1e-5);
        VERIFY_NEAR(tail.shareBetween(1000, 1500), 0.5, 0.05);
    }

    void widthSetsTheCorrelation() {
        for (const auto& [width, expected] :
             {std::pair{"0", 1.0}, {"0.5", 0.6}, {"1", 0.0}, {"1.5", -0.6}, {"2", -1.0}})
            VERIFY_NEAR(correlation(answerToNoise(std::string("link=on width=") + width).view()), expected, 0.02);
    }

    void linkFeedsBothSidesFromOne() {
        StereoBuffer input = noiseBurst(framesIn(1), framesIn(2));
        std::fill_n(input.view().right, input.frames(), 0.0F);
        const auto sideDb = [](const StereoBuffer& audio, int channel) {
            return levelDb({audio.view().channel(channel), audio.view().channel(channel), audio.frames()});
        };
        QCOMPARE(sideDb(rendered(tailWith(""), input), 1), -300.0);
        const StereoBuffer linked = rendered(tailWith("link=on"), input);
        VERIFY_NEAR(sideDb(linked, 1), sideDb(linked, 0), 0.2);
    }

    void theRealCarrierIsThreeDecibelsQuieter() {
        VERIFY_NEAR(levelDb(answerToNoise("carrier=real").view()) - levelDb(answerToNoise("").view()), -3.01, 0.15);
    }

    void seedsGiveUnrelatedNoise() {
        const StereoBuffer one = answerToNoise("seed=1");
        const StereoBuffer two = answerToNoise("seed=2");
        VERIFY_NEAR(correlation({one.view().left, two.view().left, one.frames()}), 0, 0.02);
        QVERIFY(identical(one.view(), answerToNoise("seed=1").view()));
    }

    void fourLayersAreSixDecibelsLouder() {
        Preset layers = tailWith("");
        for (int layer = 1; layer < 4; ++layer)
            addLayer(layers, tailWith(""));
        const double gainDb =
            levelDb(rendered(layers, noiseBurst(framesIn(1), framesIn(4))).view()) - levelDb(answerToNoise("").view());
        qInfo() << "four layers, dB:" << gainDb;
        VERIFY_NEAR(gainDb, 6.02, 0.15);
    }

    void aSoloOnEitherSideDoesNotSilenceALayer() {
        Preset soloed = tailWith("");
        addVoice(soloed, soloed.voices[0]);
        soloed.voices[0].solo = true;
        for (const Preset& base : {tailWith(""), soloed})
            for (const Preset& layer : {tailWith(""), soloed}) {
                Preset both = base;
                addLayer(both, layer);
                const StereoBuffer output = rendered(both, noiseBurst(framesIn(1), framesIn(4)));
                VERIFY_NEAR(levelDb(output.view()) - levelDb(answerToNoise("").view()), 3.01, 0.15);
            }
    }

    void theTailStartsAtItsDelayAndNoSoonerThanAHop() {
        QCOMPARE(onsetFrame(answerToNoise("tail-delay=250.01").view()), 12'000);
        QCOMPARE(onsetFrame(answerToNoise("tail-delay=1").view()), 4096);
        QCOMPARE(onsetFrame(answerToNoise("tail-delay=1 hop=128").view()), 128);
    }

    void levelsAreDecibelsAndOffIsSilence() {
        VERIFY_NEAR(levelDb(answerToNoise("tail-level=-20").view()) - levelDb(answerToNoise("").view()), -20, 1e-3);
        QCOMPARE(peakLevel(answerToNoise("tail-level=-60").view()), 0.0);
    }

    void muteAndSoloPickTheVoices() {
        const StereoBuffer input = noiseBurst(5000, 30'000);
        const Preset alone = presetWith("size=1024");
        Preset pair = alone;
        addLayer(pair, presetWith("size=256"));
        pair.voices[1].muted = true;
        QVERIFY(identical(rendered(pair, input).view(), rendered(alone, input).view()));
        pair.voices[1].muted = false;
        pair.voices[0].solo = true;
        QVERIFY(identical(rendered(pair, input).view(), rendered(alone, input).view()));
    }
};

SPECTRAIL_TEST(TailControlsTest)

} // namespace spectrail::test

#include "TailControlsTest.moc"
