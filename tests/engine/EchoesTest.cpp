#include "tests/support/Checks.h"
#include "tests/support/Rig.h"

#include <QObject>

#include <cmath>
#include <map>
#include <string_view>
#include <utility>

namespace spectrail::test {

class EchoesTest : public QObject {
    Q_OBJECT

    /// The impulse response as frame, left and right.
    static std::map<int, std::pair<double, double>> tapsOf(std::string_view settings) {
        const StereoBuffer response =
            rendered(edited(presetWith("dry-level=off tail-level=off er-level=0"), settings), impulse(rate));
        std::map<int, std::pair<double, double>> taps;
        for (int i = 0; i < response.frames(); ++i)
            if (response.view().left[i] != 0)
                taps[i] = {response.view().left[i], response.view().right[i]};
        return taps;
    }

private slots:
    void theyFillThePreDelayToTheTailDelay() {
        const auto taps = tapsOf("echoes=12 pre-delay=30 tail-delay=200");
        QCOMPARE(taps.size(), 12U);
        QCOMPARE(taps.begin()->first, 1440);
        VERIFY_BETWEEN(taps.rbegin()->first, 8000, 9600);
        QVERIFY(tapsOf("echoes=0").empty());
    }

    void theyEndWithinHalfASecond() {
        VERIFY_BETWEEN(tapsOf("tail-delay=10s decay=60s").rbegin()->first, 20'000, 24'000);
    }

    void theyFallAtTheirShareOfTheDecay() {
        const auto taps = tapsOf("decay=2s er-decay-scale=0.25");
        QCOMPARE(taps.size(), 18U);
        for (const auto& [frame, gains] : taps)
            VERIFY_NEAR(20 * std::log10(std::hypot(gains.first, gains.second)), -60.0 * frame / rate / 0.5, 0.01);
    }

    void widthZeroCentresThem() {
        const auto taps = tapsOf("width=0");
        QCOMPARE(taps.size(), 18U);
        for (const auto& tap : taps)
            QCOMPARE(tap.second.first, tap.second.second);
        QVERIFY(taps != tapsOf("width=1"));
    }

    void theSeedLeavesThemAlone() {
        QCOMPARE(tapsOf("seed=5").size(), 18U);
        QVERIFY(tapsOf("seed=5") == tapsOf("seed=6"));
    }

    void bostonIsMoorersTable() {
        const auto taps = tapsOf("er-pattern=boston");
        QCOMPARE(taps.size(), 18U);
        VERIFY_NEAR(taps.at(206).first, 0.841, 1e-6);   // 4.3 ms
        VERIFY_NEAR(taps.at(2198).second, 0.289, 1e-6); // 45.8 ms
        VERIFY_NEAR(taps.at(3825).first, 0.134, 1e-6);  // 79.7 ms
    }
};

SPECTRAIL_TEST(EchoesTest)

} // namespace spectrail::test

#include "EchoesTest.moc"
