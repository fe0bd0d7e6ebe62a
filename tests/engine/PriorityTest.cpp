#include "engine/base/PriorityKeeper.h"
#include "engine/base/Threads.h"
#include "tests/support/Checks.h"
#include "tests/support/Rig.h"

#include <QDir>
#include <QObject>
#include <QString>
#include <QTest>

#include <array>
#include <atomic>
#include <chrono>
#include <ctime>
#include <fstream>
#include <optional>
#include <set>
#include <string>
#include <thread>
#include <utility>

#include <linux/capability.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

namespace spectrail::test {

class PriorityTest : public QObject {
    Q_OBJECT

    static bool mayRise() {
        bool may = false;
        std::jthread([&] { may = setRealTimePriority(0, 10); }).join();
        return may;
    }

    static std::set<int> prioritiesOfWorkers() {
        std::set<int> priorities;
        for (const QString& thread : QDir("/proc/self/task").entryList(QDir::Dirs | QDir::NoDotAndDotDot)) {
            std::string name;
            std::getline(std::ifstream("/proc/self/task/" + thread.toStdString() + "/comm"), name);
            if (name == "tail group" || name == "tail helper")
                priorities.insert(realTimePriority(thread.toInt()));
        }
        return priorities;
    }

private slots:
    void workersFollowTheMostUrgentAudioThread() {
        if (!mayRise())
            QSKIP("This user has no right to real-time priority.");
        const EngineConfig config{.live = true, .waitsForTails = true};
        Rig ordinary(config, 2);
        std::optional<Engine> urgent(std::in_place, config, *ordinary.backend, ordinary.pool);
        const StereoBuffer input = noiseBurst(framesIn(0.3), framesIn(0.3));
        urgent->load({.decks = {Preset{}}});
        std::jthread([&] {
            play(*urgent, input.view(), 480, [](int at) { setRealTimePriority(0, at > 0 ? 10 : 0); });
        }).join();
        QVERIFY(eventually([] { return prioritiesOfWorkers() == std::set{9}; }));

        ordinary.engine.load({.decks = {presetWith("size=32768")}});
        ordinary.play(input.view());
        QVERIFY(eventually([] { return prioritiesOfWorkers() == std::set{8, 9}; }));
        urgent.reset();
        QVERIFY(eventually([] { return prioritiesOfWorkers() == std::set{0}; }));
    }

    void aRefusalIsTakenToThePetition() {
        rlimit before{};
        getrlimit(RLIMIT_RTPRIO, &before);
        const rlimit none{0, before.rlim_max};
        setrlimit(RLIMIT_RTPRIO, &none);
        std::atomic<pid_t> askedFor = 0;
        std::atomic<int> askedPriority = 0;
        pid_t worker = 0;
        std::jthread([&] {
            __user_cap_header_struct header{_LINUX_CAPABILITY_VERSION_3, 0};
            const std::array<__user_cap_data_struct, 2> noRights{};
            syscall(SYS_capset, &header, noRights.data()); // for this thread, and those that it starts
            PriorityKeeper keeper;
            keeper.setPetition([&](pid_t thread, int priority) {
                askedFor = thread;
                askedPriority = priority;
            });
            worker = gettid();
            const PriorityKeeper::Membership membership(keeper, 0.01);
            PriorityKeeper::Claim claim(keeper);
            claim.set(20);
            eventually([&] { return askedPriority != 0; });
        }).join();
        setrlimit(RLIMIT_RTPRIO, &before);
        QCOMPARE(askedFor.load(), worker);
        QCOMPARE(askedPriority.load(), 19);
    }

    void aWorkerThatNeverSleepsIsLoweredBeforeTheKernelEndsTheHost() {
        if (!mayRise())
            QSKIP("This user has no right to real-time priority.");
        rlimit before{};
        getrlimit(RLIMIT_RTTIME, &before);
        const rlimit limit{400'000, before.rlim_max};
        setrlimit(RLIMIT_RTTIME, &limit);
        PriorityKeeper keeper;
        PriorityKeeper::Claim claim(keeper);
        claim.set(10);
        const auto work = [](double seconds) {
            const std::clock_t end = std::clock() + static_cast<std::clock_t>(seconds * CLOCKS_PER_SEC);
            while (std::clock() < end) {
            }
        };
        std::array<int, 2> priorities{};
        std::jthread([&] {
            const PriorityKeeper::Membership membership(keeper, 0.01);
            eventually([] { return realTimePriority() > 0; });
            for (int round = 0; round < 30; ++round, std::this_thread::sleep_for(std::chrono::milliseconds(1)))
                work(0.02);
            priorities[0] = realTimePriority();
            work(0.6);
            priorities[1] = realTimePriority();
        }).join();
        setrlimit(RLIMIT_RTTIME, &before);
        QCOMPARE(priorities, (std::array{9, 0}));
    }
};

SPECTRAIL_TEST(PriorityTest)

} // namespace spectrail::test

#include "PriorityTest.moc"
