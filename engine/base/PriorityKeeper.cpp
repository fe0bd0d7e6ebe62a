#include "engine/base/PriorityKeeper.h"

#include "engine/base/Threads.h"

#include <algorithm>
#include <ctime>
#include <fstream>
#include <optional>
#include <string>

#include <pthread.h>
#include <sys/resource.h>
#include <unistd.h>

namespace spectrail {
namespace {

using std::chrono::microseconds;

/// How long a thread that had to be lowered stays so. rtkit refuses those who ask often.
constexpr std::chrono::seconds loweredFor{20};

/// The kernel ends the whole process if a real-time thread runs this long without sleeping. rtkit demands such a limit.
std::optional<microseconds> realTimeLimit() {
    rlimit limit{};
    if (getrlimit(RLIMIT_RTTIME, &limit) != 0 || limit.rlim_cur > 3'600'000'000)
        return std::nullopt;
    return microseconds(limit.rlim_cur);
}

microseconds timeUsed(clockid_t clock) {
    timespec time{};
    clock_gettime(clock, &time);
    return std::chrono::seconds(time.tv_sec) + microseconds(time.tv_nsec / 1000);
}

std::int64_t sleepsOf(pid_t thread) {
    std::ifstream status("/proc/self/task/" + std::to_string(thread) + "/status");
    std::int64_t count = 0;
    for (std::string word; status >> word;)
        if (word == "voluntary_ctxt_switches:")
            status >> count;
    return count;
}

} // namespace

PriorityKeeper::Membership::Membership(PriorityKeeper& keeper, double periodSeconds) : keeper_(keeper) {
    Worker worker{.id = gettid(), .periodSeconds = periodSeconds};
    pthread_getcpuclockid(pthread_self(), &worker.clock);
    const std::scoped_lock lock(keeper.mutex_);
    worker_ = keeper.workers_.insert(keeper.workers_.end(), worker);
    keeper.changed_.signal();
}

PriorityKeeper::Membership::~Membership() {
    const std::scoped_lock lock(keeper_.mutex_);
    keeper_.workers_.erase(worker_);
}

PriorityKeeper::Claim::Claim(PriorityKeeper& keeper) : keeper_(keeper) {
    const std::scoped_lock lock(keeper.mutex_);
    if (!keeper.keeper_.joinable())
        keeper.keeper_ = std::jthread([&keeper](const std::stop_token& stop) { keeper.keep(stop); });
    priority_ = keeper.claims_.emplace(keeper.claims_.end(), 0);
}

PriorityKeeper::Claim::~Claim() {
    const std::scoped_lock lock(keeper_.mutex_);
    keeper_.claims_.erase(priority_);
    keeper_.changed_.signal();
}

void PriorityKeeper::Claim::set(int priority) {
    if (priority == *priority_)
        return;
    *priority_ = priority;
    keeper_.changed_.signal();
}

PriorityKeeper::~PriorityKeeper() {
    keeper_.request_stop();
    changed_.signal();
}

void PriorityKeeper::keep(const std::stop_token& stop) {
    nameThisThread("tail priority");
    std::jthread guardThread;
    int guardPriority = 0;
    for (; !stop.stop_requested(); changed_.waitFor(loweredFor)) {
        std::unique_lock lock(mutex_);
        int audioPriority = 0;
        for (const int priority : claims_)
            audioPriority = std::max(audioPriority, priority);
        lock.unlock();

        // The guard must outrank the workers before they rise, or they could keep it from looking.
        const std::optional<microseconds> limit = realTimeLimit();
        if (limit && audioPriority > guardPriority) {
            if (!guardThread.joinable())
                guardThread = std::jthread([this, limit](const std::stop_token& end) { guard(end, *limit); });
            guardId_.wait(0);
            setPriority(guardId_, audioPriority);
            guardPriority = realTimePriority(guardId_);
        }
        while (raiseNextWorker(limit ? std::min(audioPriority, guardPriority) : audioPriority)) {
        }
    }
}

/// One at a time, since a petition must not hold the lock. Returns false if none is left.
bool PriorityKeeper::raiseNextWorker(int audioPriority) {
    const auto wanted = [&, now = std::chrono::steady_clock::now()](const Worker& worker) {
        return now < worker.loweredUntil ? 0 : priorityBelow(audioPriority, worker.periodSeconds);
    };
    std::unique_lock lock(mutex_);
    const auto next = std::ranges::find_if(workers_, [&](const Worker& other) { return other.asked != wanted(other); });
    if (next == workers_.end())
        return false;
    next->asked = wanted(*next);
    next->usedAtSleep = timeUsed(next->clock);
    const Worker worker = *next;
    lock.unlock();
    setPriority(worker.id, worker.asked);
    return true;
}

void PriorityKeeper::setPriority(pid_t thread, int priority) const {
    if (!setRealTimePriority(thread, priority) && priority > 0 && petition_)
        petition_(thread, priority);
}

/// Lowers a worker that has used half of the limit without sleeping, as a huge preset or a fast bounce makes it.
void PriorityKeeper::guard(const std::stop_token& stop, microseconds limit) {
    nameThisThread("tail guard");
    guardId_ = gettid();
    guardId_.notify_one();
    const microseconds interval = std::clamp(limit / 8, microseconds(1000), microseconds(50'000));
    for (; !stop.stop_requested(); std::this_thread::sleep_for(interval)) {
        const std::scoped_lock lock(mutex_);
        for (Worker& worker : workers_) {
            const microseconds used = timeUsed(worker.clock);
            if (used == worker.usedAtSleep || realTimePriority(worker.id) == 0)
                continue;
            if (const std::int64_t sleeps = sleepsOf(worker.id); sleeps != worker.sleeps) {
                worker.sleeps = sleeps;
                worker.usedAtSleep = used;
            } else if (used - worker.usedAtSleep > limit / 2) {
                setRealTimePriority(worker.id, 0);
                worker.asked = 0;
                worker.loweredUntil = std::chrono::steady_clock::now() + loweredFor;
            }
        }
    }
}

} // namespace spectrail
