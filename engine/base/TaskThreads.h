#pragma once

#include "engine/base/PriorityKeeper.h"

#include <atomic>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <mutex>

namespace spectrail {

/// Runs recurring work that the audio thread wakes. Tasks of one kind share a few threads, ranked by their period. So
/// short work never queues behind long work, and a hundred like tasks do not take a hundred threads.
class TaskThreads {
    struct Team;

public:
    class Task {
    public:
        /// `work` must not throw, and never runs on two threads at once. It returns whether it has more to do, which
        /// then waits for the other tasks' turns. `threads` must outlive the task.
        Task(TaskThreads& threads, std::int64_t kind, double periodSeconds, std::function<bool()> work);
        /// Waits for the work if it is running.
        ~Task();
        Task(const Task&) = delete;
        Task& operator=(const Task&) = delete;

        /// Any thread; it never waits. The work will begin at least once after this.
        void wake();

    private:
        friend Team;
        std::shared_ptr<Team> team_;
        std::function<bool()> work_;
        std::atomic<bool> due_ = false;
        bool running_ = false; ///< guarded by the team's mutex
    };

    explicit TaskThreads(int threadsPerKind) : threadsPerKind_(threadsPerKind) {}

    PriorityKeeper& priorities() { return priorities_; }

private:
    int threadsPerKind_;
    PriorityKeeper priorities_;
    std::mutex mutex_;
    std::map<std::int64_t, std::weak_ptr<Team>> teams_;
};

} // namespace spectrail
