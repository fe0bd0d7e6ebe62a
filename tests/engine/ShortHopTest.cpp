#include "engine/tail/ViewAxis.h"
#include "tests/support/Checks.h"
#include "tests/support/Rig.h"

#include <QObject>

#include <algorithm>
#include <cmath>
#include <vector>

namespace spectrail::test {

class ShortHopTest : public QObject {
    Q_OBJECT

private slots:
    void aHugeBlockAnswersWithin150Ms() {
        const StereoBuffer tail =
            rendered(tailWith("size=262144 hop=2048 tail-delay=1"), noiseBurst(framesIn(8), framesIn(8)));
        const double steadyDb = levelDb(during(tail, 7, 8));
        double seconds = 0;
        while (levelDb(during(tail, seconds, seconds + 0.005)) < steadyDb - 20)
            seconds += 0.001;
        qInfo() << "onset to -20 dB, ms:" << 1000 * seconds;
        VERIFY_BETWEEN(seconds + 0.005, 2048.0 / rate, 0.15);
    }

    void itKeepsAToneWithinAHertzAndAtItsGain() {
        // A tail this narrow changes only every few seconds, so one tone's mean over 44 s is still 1 dB off by chance.
        // Hence 64 tones, which all have noise of their own.
        constexpr int count = 64;
        const auto hzOf = [](int tone) { return 440 + 37.3 * tone; };
        StereoBuffer input(framesIn(52));
        const StereoView sum = input.view();
        for (int tone = 0; tone < count; ++tone) {
            const double twiceCosine = 2 * std::cos(2 * M_PI * hzOf(tone) / rate);
            double before = -0.01 * std::sin(2 * M_PI * hzOf(tone) / rate);
            double now = 0;
            for (int i = 0; i < sum.frames; ++i) {
                sum.right[i] = sum.left[i] += static_cast<float>(now);
                const double next = twiceCosine * now - before;
                before = now;
                now = next;
            }
        }
        const StereoBuffer prompt = rendered(tailWith("size=262144 hop=2048 width=1"), input);
        const StereoBuffer half = rendered(tailWith("size=262144 width=1"), input);

        const PowerSpectrum spectrum(during(prompt, 8, 52));
        double share = 0;
        for (int tone = 0; tone < count; ++tone)
            share += spectrum.shareBetween(hzOf(tone) - 0.5, hzOf(tone) + 0.5);
        const double gainDb = levelDb(during(prompt, 12, 52)) - levelDb(during(half, 12, 52));
        qInfo() << "share within a band 1 Hz wide:" << share << "gain against hop half, dB:" << gainDb;
        VERIFY_ABOVE(share, 0.9);
        VERIFY_NEAR(gainDb, 0, 0.5);
    }

    void aHopOfHalfTheSizeOrMoreIsHalf() {
        const StereoBuffer input = noiseBurst(5000, 20'000);
        const StereoBuffer half = rendered(tailWith("size=1024"), input);
        QVERIFY(identical(rendered(tailWith("size=1024 hop=512"), input).view(), half.view()));
        QVERIFY(identical(rendered(tailWith("size=1024 hop=65536"), input).view(), half.view()));
    }

    void aNarrowPartialKeepsItsLevelInTheView() {
        constexpr int size = 1 << 20;
        constexpr double hz = 200'000.0 * rate / size; // on a bin, and one of 700 in its row
        Rig rig;
        rig.engine.load({.decks = {tailWith("size=1048576")}, .watch = Scene::Watch{}});
        rig.play(tones({hz}, 2 * size, 2 * size, 0.5).view());
        std::vector<float> rows(viewRows);
        rig.engine.readEnvelopes(rows);
        const auto loudest = std::ranges::max_element(rows);
        VERIFY_NEAR(*loudest, 0.5, 0.01);
        VERIFY_NEAR(viewHzAt((static_cast<double>(loudest - rows.begin()) + 0.5) / viewRows), hz, 0.002 * hz);
    }
};

SPECTRAIL_TEST(ShortHopTest)

} // namespace spectrail::test

#include "ShortHopTest.moc"
