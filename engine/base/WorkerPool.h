#pragma once

#include "engine/base/TaskThreads.h"

#include <condition_variable>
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
    ~WorkerPool();

    int threads() const { return static_cast<int>(helpers_.size()) + 1; }

    /// For live groups. Engines that share the pool share these threads too.
    TaskThreads& tasks() { return tasks_; }

    /// Calls `work(item, seat)` for each item below `items`, on at most `seats` threads, and rethrows what it throws.
    /// No two threads hold the same seat, so it can index scratch memory.
    template <class Work>
    void forEach(int items, int seats, const Work& work) {
        run(items, seats, &work,
            [](const void* context, int item, int seat) { (*static_cast<const Work*>(context))(item, seat); });
    }

private:
    using Call = void (*)(const void* context, int item, int seat);
    struct Job;

    void run(int items, int seats, const void* context, Call call);
    void help();
    template <class Ready>
    void await(std::condition_variable& change, std::unique_lock<std::mutex>& lock, const Ready& ready) const;

    bool urgent_;
    TaskThreads tasks_;
    std::mutex mutex_;
    std::condition_variable jobOffered_;
    std::condition_variable helperLeft_;
    std::vector<Job*> offers_;
    bool stopping_ = false;
    std::vector<std::jthread> helpers_;
};

} // namespace spectrail
