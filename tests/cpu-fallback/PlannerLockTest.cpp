#include "cpu-fallback/PlannerLock.h"
#include "tests/support/Checks.h"

#include <QObject>

#include <stdexcept>
#include <thread>

#include <sys/resource.h>
#include <unistd.h>

namespace spectrail::test {

class PlannerLockTest : public QObject {
    Q_OBJECT

    static int niceness() { return getpriority(PRIO_PROCESS, static_cast<id_t>(gettid())); }

    /// That of the thread which holds the lock, when an export asks for it.
    static int nicenessUnderTheLock() {
        int held = 0;
        std::jthread([&] {
            setpriority(PRIO_PROCESS, static_cast<id_t>(gettid()), 19);
            cpu::withPlannerLock([&] { held = niceness(); });
        }).join();
        return held;
    }

private slots:
    void workThatHasSteppedBackDoesNotHoldTheLockItself() {
        QCOMPARE(nicenessUnderTheLock(), 19);
        {
            const cpu::PlannerThread planner;
            QCOMPARE(nicenessUnderTheLock(), niceness());
            QCOMPARE(thrownBy([] { cpu::withPlannerLock([] { throw std::runtime_error("passed on"); }); }),
                     "passed on");
        }
        QCOMPARE(nicenessUnderTheLock(), 19);
    }
};

SPECTRAIL_TEST(PlannerLockTest)

} // namespace spectrail::test

#include "PlannerLockTest.moc"
