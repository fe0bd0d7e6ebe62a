#include "engine/base/WorkerPool.h"
#include "tests/support/Checks.h"

#include <QObject>
#include <QTest>

#include <algorithm>
#include <atomic>
#include <stdexcept>
#include <thread>
#include <vector>

namespace spectrail::test {

class WorkerPoolTest : public QObject {
    Q_OBJECT

private slots:
    void eachItemIsDoneOnceInASeatOfItsOwn() {
        WorkerPool pool(20);
        for (const int workers : {1, 2, 3, 16, 20})
            for (const int items : {0, 1, 2, 5, 17, 100}) {
                std::vector<std::atomic<int>> done(items);
                std::vector<std::atomic<int>> running(workers);
                std::atomic<int> faults = 0;
                pool.forEach(items, workers, [&, caller = std::this_thread::get_id()](int item, int worker) {
                    faults += running.at(worker)++;
                    faults += item == 0 && std::this_thread::get_id() != caller ? 1 : 0;
                    std::this_thread::yield();
                    ++done.at(item);
                    --running[worker];
                });
                QCOMPARE(std::count(done.begin(), done.end(), 1), items);
                QCOMPARE(faults.load(), 0);
            }
    }

    void theShareOfAThreadThatIsHeldUpIsTakenOver() {
        WorkerPool pool(2);
        std::atomic<int> done = 0;
        pool.forEach(10, 2, [&](int item, int /*worker*/) {
            while (item == 0 && done < 9)
                std::this_thread::yield();
            ++done;
        });
        QCOMPARE(done.load(), 10);
    }

    void whatAnItemThrowsReachesTheCaller() {
        WorkerPool pool(2);
        const auto failLast = [](int item, int /*worker*/) {
            if (item == 7)
                throw std::runtime_error("the last one");
        };
        VERIFY_THROWS(pool.forEach(8, 2, failLast), "the last one");
    }
};

SPECTRAIL_TEST(WorkerPoolTest)

} // namespace spectrail::test

#include "WorkerPoolTest.moc"
