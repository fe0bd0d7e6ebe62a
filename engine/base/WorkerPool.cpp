#include "engine/base/WorkerPool.h"

#include "engine/base/Assert.h"
#include "engine/base/Threads.h"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <exception>
#include <utility>

namespace spectrail {

struct WorkerPool::Job {
    int items;
    int seats;
    const void* context;
    Call call;
    std::atomic<int> nextItem = 0;
    int nextSeat = 1; // this and the two below are guarded by the pool's mutex
    int helpersAtWork = 0;
    std::exception_ptr failure = nullptr;

    std::exception_ptr work(int seat) {
        try {
            for (int item = nextItem++; item < items; item = nextItem++)
                call(context, item, seat);
            return nullptr;
        } catch (...) {
            return std::current_exception();
        }
    }
};

WorkerPool::WorkerPool(int threads, bool urgent) : urgent_(urgent), tasks_(std::max(threads, 2)) {
    for (int helper = 1; helper < threads; ++helper)
        helpers_.emplace_back([this] { help(); });
}

WorkerPool::~WorkerPool() {
    const std::scoped_lock lock(mutex_);
    stopping_ = true;
    jobOffered_.notify_all();
}

/// In a render the next job is a moment away, so a thread stays runnable for that long. One that slept would often be
/// woken on the core of the thread that woke it, and the two would take turns there. Live, the cores are needed.
template <class Ready>
void WorkerPool::await(std::condition_variable& change, std::unique_lock<std::mutex>& lock, const Ready& ready) const {
    const auto patience = std::chrono::steady_clock::now() + std::chrono::milliseconds(urgent_ ? 0 : 2);
    while (!ready() && std::chrono::steady_clock::now() < patience) {
        lock.unlock();
        std::this_thread::yield();
        lock.lock();
    }
    change.wait(lock, ready);
}

void WorkerPool::run(int items, int seats, const void* context, Call call) {
    SPECTRAIL_ASSERT(!isAudioThread());
    Job job{items, std::min({seats, items, threads()}), context, call};
    if (job.seats <= 1) {
        for (int item = 0; item < items; ++item)
            call(context, item, 0);
        return;
    }

    std::unique_lock lock(mutex_);
    offers_.push_back(&job);
    lock.unlock();
    jobOffered_.notify_all();

    const std::exception_ptr failure = job.work(0);

    lock.lock();
    std::erase(offers_, &job);
    await(helperLeft_, lock, [&] { return job.helpersAtWork == 0; });
    if (failure || job.failure)
        std::rethrow_exception(failure ? failure : job.failure);
}

void WorkerPool::help() {
    constexpr double helperPeriodSeconds = 0.05;
    nameThisThread("tail helper");
    if (urgent_)
        rankThisThread(helperPeriodSeconds);
    const PriorityKeeper::Membership membership(tasks_.priorities(), helperPeriodSeconds);
    const FlushDenormals flush;

    std::unique_lock lock(mutex_);
    while (true) {
        await(jobOffered_, lock, [&] { return stopping_ || !offers_.empty(); });
        if (stopping_)
            return;
        Job& job = *offers_.front();
        const int seat = job.nextSeat++;
        if (job.nextSeat == job.seats)
            std::erase(offers_, &job);
        ++job.helpersAtWork;

        lock.unlock();
        const std::exception_ptr failure = job.work(seat);
        lock.lock();

        if (failure)
            job.failure = failure;
        --job.helpersAtWork;
        helperLeft_.notify_all();
    }
}

} // namespace spectrail
