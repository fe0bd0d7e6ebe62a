#include "engine/model/Resolution.h"
#include "engine/tail/ViewAxis.h"
#include "tests/support/Checks.h"
#include "tests/support/Rig.h"

#include <QObject>

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

namespace spectrail::test {

/// The figures of docs/algorithm.md.
class ShortWindowTest : public QObject {
    Q_OBJECT

    static Preset tuned(const std::string& settings = "") {
        return tailWith("size=131072 window=8192 hop=2048 width=0 tail-delay=1 " + settings);
    }

    /// The frequency below which that share of the power lies.
    static double quantileHz(const PowerSpectrum& spectrum, double share) {
        double low = 0;
        double high = 1000;
        for (int step = 0; step < 20; ++step)
            (spectrum.shareBetween(0, (low + high) / 2) < share ? low : high) = (low + high) / 2;
        return low;
    }

    /// From the start of steady noise until the tail is within 3 dB of where it settles.
    static double onsetMs(const StereoBuffer& tail, double settledDb) {
        int ms = 10;
        while (levelDb(during(tail, (ms - 10) / 1000.0, (ms + 10) / 1000.0)) < settledDb - 3)
            ++ms;
        return ms;
    }

private slots:
    void aBassNoteStaysInTune() {
        const StereoBuffer input = tones({55}, framesIn(46), framesIn(46));
        const StereoBuffer tail = rendered(tuned(), input);
        const PowerSpectrum spectrum(during(tail, 2, 46));
        const double low = quantileHz(spectrum, 0.05);
        const double high = quantileHz(spectrum, 0.95);
        const double offCents = 1200 * std::log2(spectrum.centroidHz() / 55);
        qInfo() << "width, cents:" << 1200 * std::log2(high / low) << "centre:" << offCents
                << "gain, dB:" << levelDb(during(tail, 2, 46)) - levelDb(during(input, 2, 45));
        VERIFY_BETWEEN(1200 * std::log2(high / low), 10, 40);
        VERIFY_NEAR(offCents, 0, 10);
        VERIFY_NEAR(resolutionOf(tuned().voices[0], rate).pitchHz / (high - low), 1, 0.35);
    }

    void noiseComesAndGoesQuicklyAndStaysFlat() {
        const StereoBuffer input = noiseBurst(framesIn(3), framesIn(4));
        const StereoBuffer tail = rendered(tuned("decay=500 low-cut=0 high-cut=96k"), input);
        const double settledDb = levelDb(during(tail, 1, 3));
        const double gainDb = settledDb - levelDb(during(input, 1, 3));
        int fallMs = 0;
        while (levelDb(during(tail, 3 + (fallMs - 5) / 1000.0, 3 + (fallMs + 5) / 1000.0)) > settledDb - 40)
            ++fallMs;
        qInfo() << "onset, ms:" << onsetMs(tail, settledDb) << "fall, ms:" << fallMs << "gain, dB:" << gainDb;
        VERIFY_BETWEEN(onsetMs(tail, settledDb), 85, 200);
        VERIFY_BETWEEN(fallMs, 333, 600);
        VERIFY_BETWEEN(gainDb, -5.5, -3.5);
        const PowerSpectrum spectrum(during(tail, 1, 3));
        for (int lowHz = 350; lowHz < 12'000; lowHz *= 2)
            VERIFY_NEAR(10 * std::log10(spectrum.shareBetween(lowHz, 2 * lowHz) * 24'000 / lowHz), 0, 0.8);
    }

    void theControlsSayHowSoonATailAnswers() {
        const StereoBuffer input = noiseBurst(framesIn(3), framesIn(3));
        for (const char* settings :
             {"size=8192", "size=32768 hop=1024", "size=32768 window=4096", "size=65536 window=16384 hop=1024"}) {
            const Preset preset = tailWith(std::string("tail-delay=1 decay=500 ") + settings);
            const StereoBuffer tail = rendered(preset, input);
            VERIFY_NEAR(resolutionOf(preset.voices[0], rate).answerMs / onsetMs(tail, levelDb(during(tail, 2, 3))), 1,
                        0.2);
        }
    }

    void aWindowOfTheWholeSizeIsTheFullOne() {
        const StereoBuffer input = noiseBurst(5000, 20'000);
        const StereoBuffer full = rendered(tailWith("size=1024"), input);
        QVERIFY(identical(rendered(tailWith("size=1024 window=1024"), input).view(), full.view()));
        QVERIFY(identical(rendered(tailWith("size=1024 window=8192"), input).view(), full.view()));
        VERIFY_ABOVE(errorDb(rendered(tailWith("size=1024 window=512"), input).view(), full.view()), -20);
    }

    void extremesStayFinite() {
        const Preset preset = tailWith("size=16384 window=256 tail-delay=1 low-cut=0 high-cut=96k");
        QCOMPARE(peakLevel(rendered(preset, StereoBuffer(4000)).view()), 0.0);
        for (const float level : {1e-18F, 1.0F, 64.0F})
            for (const int shape : {0, 1, 2}) { // an impulse, DC, and the Nyquist frequency
                StereoBuffer input(4000);
                for (int i = 0; i < (shape == 0 ? 1 : input.frames()); ++i)
                    input.view().left[i] = shape == 2 && i % 2 == 1 ? -level : level;
                VERIFY_BETWEEN(peakLevel(rendered(preset, input).view()) / level, level < 1 ? 0 : 1e-3, 10);
            }
    }

    void theViewShowsAToneAtItsLevel() {
        Rig rig;
        rig.engine.load({.decks = {tuned()}, .watch = Scene::Watch{}});
        rig.play(tones({150.0 * rate / 131'072}, rate, rate).view().first(rate / 2));
        std::vector<float> rows(viewRows);
        rig.engine.readEnvelopes(rows);
        VERIFY_NEAR(std::ranges::max(rows), 0.25, 0.02);
    }

    void aReferenceRateKeepsLevelAndDrift() {
        const Preset preset = tailWith("size=1024 color=1.5 freeze=on drift=0.5 reference-rate=48000");
        const auto measure = [&](int factor) {
            // Played `factor` times as fast, a tone at 48 kHz is the same tone at that multiple of the rate.
            const StereoBuffer tail =
                rendered(preset, tones({3000.0 / factor}, factor * framesIn(0.1), factor * framesIn(3)), factor * rate);
            const ConstStereoView late = during(tail, factor * 1.5, factor * 3);
            return std::pair{levelDb(late), PowerSpectrum(late).centroidHz() * factor};
        };
        const auto [levelAt48, hzAt48] = measure(1);
        VERIFY_BETWEEN(hzAt48, 7000, 8000); // 2,197 Hz a second
        for (const int factor : {2, 8}) {
            const auto [level, hz] = measure(factor);
            VERIFY_NEAR(level, levelAt48, 0.7);
            VERIFY_NEAR(hz, hzAt48, 20);
        }
    }
};

SPECTRAIL_TEST(ShortWindowTest)

} // namespace spectrail::test

#include "ShortWindowTest.moc"
