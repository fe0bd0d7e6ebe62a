#include "engine/mix/Limiter.h"
#include "tests/support/Checks.h"
#include "tests/support/Rig.h"

#include <QObject>
#include <QString>
#include <QTest>

#include <algorithm>
#include <cmath>
#include <random>

namespace spectrail::test {

class SignalTest : public QObject {
    Q_OBJECT

private slots:
    void noMeasureSwallowsANaN() {
        StereoBuffer audio(100);
        audio.view().right[50] = NAN;
        QVERIFY(std::isnan(roughness(audio.view())) && std::isnan(peakLevel(audio.view())) &&
                std::isnan(levelDb(audio.view())));
        QCOMPARE(onsetFrame(audio.view()), 50);
    }

    void samplesDoNotDependOnBuffersOrThreads() {
        Preset preset = presetWith("size=2048 drift=1");
        for (int layer = 0; layer < 20; ++layer)
            addLayer(preset, presetWith(layer % 4 == 0 ? "size=4096 hop=1024 color=1.3" : "size=2048"));
        addLayer(preset, presetWith("size=64 er-send=0.5 decay=20"));
        const StereoBuffer input = noiseBurst(9000, 40'000);
        const StereoBuffer expected = renderedScene({.decks = {preset}}, input);
        std::mt19937 random(1);
        for (const int frames :
             {1, 37, 256, 4096, 50'000, static_cast<int>(random() % 9000), static_cast<int>(random() % 9000)}) {
            Rig rig({.blockFrames = frames, .sceneIsFinal = true}, 1 + frames % 5);
            rig.engine.load({.decks = {preset}});
            QVERIFY2(identical(rig.play(input.view(), frames).view(), expected.view()),
                     qPrintable(QString::number(frames)));
        }
    }

    void corruptSamplesAreSilenceEvenToAFrozenTail() {
        StereoBuffer clean = noiseBurst(9000, 40'000);
        StereoBuffer corrupt = clean;
        int frame = 100;
        for (const float bad : {NAN, INFINITY, -INFINITY, 1e30F, -3e38F, 1000.0F}) {
            corrupt.view().channel(frame % 2)[frame] = bad;
            clean.view().channel(frame % 2)[frame] = 0;
            frame += 1001;
        }
        Rig rig;
        const Preset frozen = presetWith("freeze=on size=1024 er-send=1");
        rig.engine.load({.decks = {frozen}});
        QVERIFY(identical(rig.play(corrupt.view(), 1003).view(), rendered(frozen, clean).view()));
        QCOMPARE(rig.engine.status().corruptSamples, 6);
    }

    void cornersAreFinite_data() {
        QTest::addColumn<QString>("settings");
        QTest::addColumn<bool>("sounds");
        const auto row = [](const char* settings, bool sounds) { QTest::newRow(settings) << settings << sounds; };
        row("size=32 pre-delay=500 tail-delay=1 er-level=12", true);
        row("low-cut=9k high-cut=100", false);
        row("low-cut=96k high-cut=96k", false);
        row("low-cut=0 high-cut=0", true);
        row("shift=4194304", false);
        row("shift=-4194304", false);
        row("drift=4194304", true);
        row("drift=-4194304 freeze=on hop=64 size=256", true);
        row("tilt=1 decay=10 mode=arithmetic low-cut=0 high-cut=96k", true);
        row("tilt=-1 decay=120s low-cut=0", true);
        row("color=0.25 transpose=-24", true);
        row("size=4194304 color=4 freeze=on low-cut=0 er-send=1 er-decay-scale=4 decay=120s echoes=32", true);
    }

    void cornersAreFinite() {
        QFETCH(QString, settings);
        QFETCH(bool, sounds);
        const Preset preset = tailWith(settings.toStdString());
        StereoBuffer input = noiseBurst(20'000, std::max(20'000, preset.voices[0].size + 20'000));
        std::fill_n(input.view().left, input.frames(), 64.0F); // the most that one bin can be given
        const double peak = peakLevel(rendered(preset, input).view());
        QVERIFY(std::isfinite(peak));
        QCOMPARE(peak > 0, sounds);
    }

    void aTailThatHasDiedIsExactSilenceAndWakesAgain() {
        Rig rig;
        rig.engine.load({.decks = {tailWith("size=512 decay=100")}});
        const StereoBuffer input = noiseBurst(framesIn(0.25), framesIn(2));
        const StereoBuffer first = rig.play(input.view());
        QCOMPARE(peakLevel(during(first, 1.5, 2)), 0.0);
        VERIFY_NEAR(levelDb(rig.play(input.view()).view()), levelDb(first.view()), 0.3);
    }

    void ratesOutOfRangeAreRefused() { VERIFY_THROWS(Rig({.sampleRate = 384'001}), "384,001 Hz"); }

    void theLimiterCapsLoudSignalAndLeavesQuietSignalAlone() {
        Limiter limiter(rate);
        const StereoBuffer quiet = tones({100}, framesIn(3), framesIn(3), 0.97);
        StereoBuffer before = quiet;
        QCOMPARE(limiter.process(before.view()), 1.0F);
        QVERIFY(identical(before.view(), quiet.view()));

        StereoBuffer loud = tones({100}, framesIn(1), framesIn(1), 40);
        limiter.process(loud.view());
        VERIFY_NEAR(peakLevel(loud.view()), Limiter::ceiling, 1e-6);
        VERIFY_ABOVE(PowerSpectrum(during(loud, 0.1, 0.9)).shareBetween(90, 110), 0.999); // turned down, not clipped

        StereoBuffer after = quiet;
        limiter.process(after.view());
        QVERIFY(identical(during(after, 2, 3), during(quiet, 2, 3)));
    }
};

SPECTRAIL_TEST(SignalTest)

} // namespace spectrail::test

#include "SignalTest.moc"
