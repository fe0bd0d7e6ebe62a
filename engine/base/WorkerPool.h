#pragma once

#include "engine/base/TaskThreads.h"

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <mutex>
#include <thread>
#include <vector>

namespace spectrail {

/// Fork and join over a fixed set of helper threads.
///
/// The caller works through its own items and idle helpers join in. So a caller never waits for a helper that is
/// busy with somebody else's job, and calls may nest. Any thread but the audio callback may call.
class WorkerPool {
public:
    /// `threads` counts the caller: 1 starts no helper. Helpers of an `urgent` pool rank with live tail work.
    explicit WorkerPool(int threads, bool urgent = false);
    virtual ~WorkerPool();

    virtual int threads() const { return static_cast<int>(helpers_.size()) + 1; }

    /// How many threads it pays to use for work that would take one about this long.
    int workersFor(std::int64_t nanoseconds) const;

    /// For live groups. Engines that share the pool share these threads too.
    TaskThreads& tasks() { return tasks_; }

    /// Calls `work(item, worker)` for each item below `items`, on at most `workers` threads, and rethrows what it
    /// throws. Each of those threads has its own `worker` number, which can index scratch memory. The caller runs item
    /// 0.
    template <class Work>
    void forEach(int items, int workers, const Work& work) {
        run(items, workers, &work,
            [](const void* context, int item, int worker) { (*static_cast<const Work*>(context))(item, worker); });
    }

protected:
    using Call = void (*)(const void* context, int item, int worker);

    /// A benchmark overrides this and `threads`, to reckon with more cores than there are.
    virtual void run(int items, int workers, const void* context, Call call);

private:
    struct Job;

    void help();
    template <class Ready>
    void linger(const Ready& ready) const;

    bool urgent_;
    TaskThreads tasks_;
    std::mutex mutex_;
    std::condition_variable jobOffered_;
    std::condition_variable helperLeft_;
    std::vector<Job*> offers_;
    std::atomic<std::uint64_t> offersMade_ = 0;
    bool stopping_ = false;
    std::vector<std::jthread> helpers_;
};

} // namespace spectrail
