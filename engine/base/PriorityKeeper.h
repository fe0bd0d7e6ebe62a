#pragma once

#include "engine/base/Wakeup.h"

#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <list>
#include <mutex>
#include <stop_token>
#include <thread>
#include <utility>

#include <sys/types.h>

namespace spectrail {

/// Keeps a pool's threads just below the most urgent audio thread that waits for them, where the system allows it.
/// It starts no thread of its own before the first Claim.
class PriorityKeeper {
    struct Worker {
        pid_t id = 0;
        clockid_t clock = 0;
        double periodSeconds = 0;
        int asked = 0;           ///< the priority that was last tried for it
        std::int64_t sleeps = 0; ///< as last counted
        std::chrono::microseconds usedAtSleep{};
        std::chrono::steady_clock::time_point loweredUntil{};
    };

public:
    /// Gets a thread a real-time priority that it may not take by itself. It may wait.
    using Petition = std::function<void(pid_t thread, int priority)>;

    /// While it lives, the thread that made it is kept.
    class Membership {
    public:
        Membership(PriorityKeeper& keeper, double periodSeconds);
        ~Membership();
        Membership(const Membership&) = delete;
        Membership& operator=(const Membership&) = delete;

    private:
        PriorityKeeper& keeper_;
        std::list<Worker>::iterator worker_;
    };

    /// The priority of one audio thread.
    class Claim {
    public:
        explicit Claim(PriorityKeeper& keeper);
        ~Claim();
        Claim(const Claim&) = delete;
        Claim& operator=(const Claim&) = delete;

        /// Any thread; it never waits. 0 is an ordinary thread.
        void set(int priority);

    private:
        PriorityKeeper& keeper_;
        std::list<std::atomic<int>>::iterator priority_;
    };

    ~PriorityKeeper();

    /// Before the first Claim.
    void setPetition(Petition petition) { petition_ = std::move(petition); }

private:
    void keep(const std::stop_token& stop);
    bool raiseNextWorker(int audioPriority);
    void setPriority(pid_t thread, int priority) const;
    void guard(const std::stop_token& stop, std::chrono::microseconds limit);

    Petition petition_;
    std::mutex mutex_;
    std::list<Worker> workers_;
    std::list<std::atomic<int>> claims_;
    Wakeup changed_;
    std::atomic<pid_t> guardId_ = 0;
    std::jthread keeper_;
};

} // namespace spectrail
