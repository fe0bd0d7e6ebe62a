#include "app/audio/render/LoopTake.h"
#include "tests/support/Checks.h"
#include "tests/support/Holding.h"
#include "tests/support/Scratch.h"

#include <QObject>

namespace spectrail::test {

class ReleasedLoopTakeTest : public QObject {
    Q_OBJECT

private slots:
    void itMakesALoopOfWhatPlays() {
        const Scratch folder;
        const Preset held = holdingTones({440});
        LoopTake take(folder / "loop.wav", AudioFormat("loop.wav", Encoding::Float), rate, held, 2);
        const StereoBuffer played = playedAlone(held, static_cast<double>(take.framesToRecord()) / rate + 0.1);
        take.write(played.view());
        take.finish();
        const StereoBuffer loop = readSound(folder / "loop.wav").audio;
        QCOMPARE(loop.frames(), framesIn(2));
        VERIFY_NEAR(levelDb(loop.view()), levelDb(during(played, 1, 3)), 1.5);
    }
};

SPECTRAIL_TEST(ReleasedLoopTakeTest)

} // namespace spectrail::test

#include "ReleasedLoopTakeTest.moc"
