#include "engine/base/WorkerPool.h"

#include "engine/base/Assert.h"
#include "engine/base/Threads.h"

#include <algorithm>
#include <array>
#include <atomic>
#include <chrono>
#include <exception>

namespace spectrail {

struct WorkerPool::Job {
    int items;
    int workers;
    const void* context;
    Call call;
    bool rankIsSuspended = isRankSuspended(); ///< The helpers follow the thread that they help.
    /// By share, the items that have been claimed. A worker begins with its own, so that the same memory comes to the
    /// same core job after job, and then helps with the others.
    std::array<std::atomic<int>, 16> claimed{1};
    std::atomic<int> helpersAtWork = 0; // this and the two below change only under the pool's mutex
    int nextWorker = 1;
    std::exception_ptr failure = nullptr;

    std::exception_ptr work(int worker) {
        try {
            if (worker == 0)
                call(context, 0, 0);
            const int shares = std::min<int>(workers, claimed.size());
            for (int offset = 0; offset < shares; ++offset) {
                const int share = (worker + offset) % shares;
                const int first = items * share / shares;
                for (int item = first + claimed[share]++; item < items * (share + 1) / shares;
                     item = first + claimed[share]++)
                    call(context, item, worker);
            }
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

int WorkerPool::workersFor(std::int64_t nanoseconds) const {
    const std::int64_t worthAHelper = urgent_ ? 200'000 : 15'000; // live, it has to wake up first
    return static_cast<int>(std::clamp<std::int64_t>(nanoseconds / worthAHelper, 1, threads()));
}

/// In a render the next job is a moment away, and waking up would take as long. Live, the cores are needed.
template <class Ready>
void WorkerPool::linger(const Ready& ready) const {
    const auto patience = std::chrono::steady_clock::now() + std::chrono::microseconds(urgent_ ? 0 : 200);
    while (!ready() && std::chrono::steady_clock::now() < patience)
        std::this_thread::yield();
}

void WorkerPool::run(int items, int workers, const void* context, Call call) {
    SPECTRAIL_ASSERT(!isAudioThread());
    Job job{items, std::min({workers, items, threads()}), context, call};
    if (job.workers <= 1) {
        for (int item = 0; item < items; ++item)
            call(context, item, 0);
        return;
    }

    std::unique_lock lock(mutex_);
    offers_.push_back(&job);
    lock.unlock();
    ++offersMade_;
    jobOffered_.notify_all();

    const std::exception_ptr failure = job.work(0);

    const auto allLeft = [&] { return job.helpersAtWork == 0; };
    linger(allLeft);
    lock.lock();
    std::erase(offers_, &job);
    helperLeft_.wait(lock, allLeft);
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

    while (true) {
        std::unique_lock lock(mutex_);
        jobOffered_.wait(lock, [&] { return stopping_ || !offers_.empty(); });
        if (stopping_)
            return;
        Job& job = *offers_.front();
        const int worker = job.nextWorker++;
        if (job.nextWorker == job.workers)
            std::erase(offers_, &job);
        ++job.helpersAtWork;

        lock.unlock();
        suspendRank(job.rankIsSuspended);
        const std::exception_ptr failure = job.work(worker);
        lock.lock();

        if (failure)
            job.failure = failure;
        std::erase(offers_, &job); // it has no item left
        --job.helpersAtWork;
        helperLeft_.notify_all();
        const bool idle = offers_.empty();
        const std::uint64_t seen = offersMade_;
        lock.unlock();
        linger([&] { return !idle || offersMade_ != seen; });
    }
}

} // namespace spectrail
