#pragma once

#include <atomic>

#include <sys/types.h>

namespace spectrail::drivers {

/// Gets real-time priority for one audio thread: by the user's own right, or else from rtkit, as desktops give it.
/// If neither works, the thread runs as it is.
class RealtimePriority {
public:
    RealtimePriority() = default;
    RealtimePriority(const RealtimePriority&) = delete;
    RealtimePriority& operator=(const RealtimePriority&) = delete;
    ~RealtimePriority();

    /// The audio thread calls this in every callback.
    void claimThisThread();

    /// Another thread calls this now and then. The first call after the claim does the work, which can take a second.
    void request();

private:
    std::atomic<pid_t> thread_ = 0;
    bool requested_ = false;
};

/// The part that asks rtkit, on the system bus. Returns whether it agreed.
bool askRtkitForPriority(pid_t thread, int priority);

} // namespace spectrail::drivers
