#include "engine/base/TaskThreads.h"

#include "engine/base/Threads.h"

#include <algorithm>
#include <condition_variable>
#include <thread>
#include <utility>
#include <vector>

#include <readerwriterqueue/atomicops.h>

namespace spectrail {

/// The tasks of one kind, and their threads.
struct TaskThreads::Team {
    Team(TaskThreads& parent, double period) : owner(parent), periodSeconds(period) {}

    ~Team() {
        stopping = true;
        wakeUps.signal(static_cast<int>(threads.size()));
    }

    void serve() {
        nameThisThread("tail group");
        rankThisThread(periodSeconds);
        const FlushDenormals flush;
        const PriorityKeeper::Membership membership(owner.priorities_, periodSeconds);
        while (wakeUps.wait() && !stopping)
            while (runOne()) {
            }
    }

    bool runOne() {
        std::unique_lock lock(mutex);
        const auto due = std::ranges::find_if(tasks, [](Task* task) { return !task->running_ && task->due_; });
        if (due == tasks.end())
            return false;
        Task& task = **due;
        std::rotate(due, due + 1, tasks.end()); // they take turns
        task.running_ = true;
        task.due_.exchange(false);
        lock.unlock();
        if (task.work_())
            task.due_ = true;
        lock.lock();
        task.running_ = false;
        workEnded.notify_all();
        return true;
    }

    TaskThreads& owner;
    const double periodSeconds;
    std::mutex mutex;
    std::condition_variable workEnded;
    std::vector<Task*> tasks;
    moodycamel::spsc_sema::Semaphore wakeUps;
    std::atomic<bool> stopping = false;
    std::vector<std::jthread> threads;
};

TaskThreads::Task::Task(TaskThreads& threads, std::int64_t kind, double periodSeconds, std::function<bool()> work)
    : work_(std::move(work)) {
    {
        const std::scoped_lock lock(threads.mutex_);
        team_ = threads.teams_[kind].lock();
        if (!team_)
            threads.teams_[kind] = team_ = std::make_shared<Team>(threads, periodSeconds);
    }
    const std::scoped_lock lock(team_->mutex);
    if (std::ssize(team_->threads) < std::min<std::ptrdiff_t>(std::ssize(team_->tasks) + 1, threads.threadsPerKind_))
        team_->threads.emplace_back([team = team_.get()] { team->serve(); });
    team_->tasks.push_back(this);
}

TaskThreads::Task::~Task() {
    std::unique_lock lock(team_->mutex);
    std::erase(team_->tasks, this);
    team_->workEnded.wait(lock, [this] { return !running_; });
}

void TaskThreads::Task::wake() {
    if (!due_.exchange(true))
        team_->wakeUps.signal();
}

} // namespace spectrail
