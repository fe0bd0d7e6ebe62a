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

std::mutex plannerWorkerMutex;
std::weak_ptr<PlannerThread::Worker> plannerWorker;

void callLocked(const std::function<void()>& call) {
    const std::scoped_lock lock(plannerMutex);
    call();
}

std::shared_ptr<PlannerThread::Worker> livingWorker() {
    const std::scoped_lock lock(plannerWorkerMutex);
    return plannerWorker.lock();
}

} // namespace

class PlannerThread::Worker {
public:
    void run(const std::function<void()>& call) {
        std::packaged_task<void()> task([&] { callLocked(call); });
        std::future<void> done = task.get_future();
        {
            const std::scoped_lock lock(mutex_);
            tasks_.push_back(std::move(task));
        }
        added_.notify_one();
        done.get();
    }

private:
    void serve(const std::stop_token& stop) {
        nameThisThread("fft planner");
        std::unique_lock lock(mutex_);
        while (added_.wait(lock, stop, [this] { return !tasks_.empty(); })) {
            std::packaged_task<void()> task = std::move(tasks_.front());
            tasks_.pop_front();
            lock.unlock();
            task();
            lock.lock();
        }
    }

    std::mutex mutex_;
    std::condition_variable_any added_;
    std::deque<std::packaged_task<void()>> tasks_;
    std::jthread thread_{[this](const std::stop_token& stop) { serve(stop); }};
};

void withPlannerLock(const std::function<void()>& call) {
    if (const auto worker = livingWorker())
        worker->run(call);
    else
        callLocked(call);
}

PlannerThread::PlannerThread() {
    const std::scoped_lock lock(plannerWorkerMutex);
    worker_ = plannerWorker.lock();
    if (!worker_)
        plannerWorker = worker_ = std::make_shared<Worker>();
}

PlannerThread::~PlannerThread() = default;

} // namespace spectrail::cpu
