#include "cpu-fallback/PlannerLock.h"

#include "engine/base/Threads.h"

#include <condition_variable>
#include <deque>
#include <future>
#include <mutex>
#include <thread>
#include <utility>

namespace spectrail::cpu {
namespace {

std::mutex plannerMutex;
std::mutex queueMutex; ///< guards the three below
std::condition_variable_any callQueued;
std::deque<std::packaged_task<void()>> queuedCalls;
int plannerThreads = 0;

void serveCalls(const std::stop_token& stop) {
    nameThisThread("fft planner");
    std::unique_lock lock(queueMutex);
    while (callQueued.wait(lock, stop, [] { return !queuedCalls.empty(); })) {
        std::packaged_task<void()> task = std::move(queuedCalls.front());
        queuedCalls.pop_front();
        lock.unlock();
        task();
        lock.lock();
    }
    --plannerThreads;
}

} // namespace

void withPlannerLock(const std::function<void()>& call) {
    std::packaged_task<void()> task([&] {
        const std::scoped_lock lock(plannerMutex);
        call();
    });
    std::future<void> done = task.get_future();
    if (std::unique_lock lock(queueMutex); plannerThreads > 0) {
        queuedCalls.push_back(std::move(task));
        callQueued.notify_one();
    } else {
        lock.unlock();
        task();
    }
    done.get();
}

PlannerThread::PlannerThread() : thread_(serveCalls) {
    const std::scoped_lock lock(queueMutex);
    ++plannerThreads;
}

} // namespace spectrail::cpu
