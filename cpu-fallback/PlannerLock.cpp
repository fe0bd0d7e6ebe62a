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
std::mutex queueMutex; ///< guards the count and the queue
int plannerThreads = 0;

struct CallQueue {
    std::condition_variable_any changed;
    std::deque<std::packaged_task<void()>> calls;
};

/// It is never destroyed: `exit` would wait for ever on a condition variable that a planner thread is waiting on.
CallQueue& callQueue() {
    static auto* const queue = new CallQueue;
    return *queue;
}

void serveCalls(const std::stop_token& stop) {
    nameThisThread("fft planner");
    std::unique_lock lock(queueMutex);
    CallQueue& queue = callQueue();
    while (queue.changed.wait(lock, stop, [&] { return !queue.calls.empty(); })) {
        std::packaged_task<void()> task = std::move(queue.calls.front());
        queue.calls.pop_front();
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
        callQueue().calls.push_back(std::move(task));
        callQueue().changed.notify_one();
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
