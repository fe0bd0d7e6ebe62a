#include "app/audio/meters/LoudnessMatcher.h"
#include "app/audio/files/DemoSounds.h"
#include "tests/support/Checks.h"
#include "tests/support/Rig.h"

#include <QObject>

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace spectrail::test {

class LoudnessMatcherTest : public QObject {
    Q_OBJECT

    /// The offset after each quarter of a second.
    static std::vector<double> offsets(const Preset& a, const Preset& b, const StereoBuffer& loop, int loops,
                                       int silentLoops) {
        StereoBuffer input((loops + silentLoops) * loop.frames());
        for (int count = 0; count < loops; ++count)
            copy(loop.view(), input.view().from(count * loop.frames()));
        const StereoBuffer deckA = rendered(a, input);
        const StereoBuffer deckB = rendered(b, input);
        LoudnessMatcher matcher(rate);
        std::vector<double> result;
        for (int at = 0; at < input.frames(); at += 240) {
            matcher.add(std::as_const(input).view().slice(at, 240), deckA.view().slice(at, 240),
                        deckB.view().slice(at, 240));
            if (at % framesIn(0.25) == 0)
                result.push_back(matcher.offsetDb());
        }
        return result;
    }

private slots:
    void presetsTenDecibelsApartAreMatched() {
        const Preset quieter = presetWith("dry-level=-16 er-level=-22 tail-level=-22 seed=1");
        for (const DemoSound& demo : demoSounds()) {
            const std::vector<double> found = offsets({}, quieter, demo.synthesise(), 2, 0);
            qInfo() << demo.name.data() << "offset, dB:" << found.back();
            for (std::size_t index = 24; index < found.size(); ++index)
                VERIFY_NEAR(found[index], -10, 1);
        }
        VERIFY_NEAR(LoudnessMatcher::trimsFor(-10)[0], std::pow(10, -0.5), 1e-6);
        QCOMPARE(LoudnessMatcher::trimsFor(-10)[1], 1.0F);
    }

    void itDoesNotFollowTheMusicOrALongTail() {
        const std::vector<double> found =
            offsets(presetWith("decay=300"), presetWith("decay=20s"), demoSounds()[1].synthesise(), 4, 2);
        const auto [lowest, highest] = std::minmax_element(found.begin() + 80, found.end());
        VERIFY_ABOVE(*lowest, 1);
        VERIFY_BELOW(*highest - *lowest, 1);
    }
};

SPECTRAIL_TEST(LoudnessMatcherTest)

} // namespace spectrail::test

#include "LoudnessMatcherTest.moc"
