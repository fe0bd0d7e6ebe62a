#include "app/audio/live/drivers/Realtime.h"

#include "app/system/DesktopBus.h"
#include "engine/base/Threads.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstdint>

#include <sys/resource.h>
#include <unistd.h>

namespace spectrail::drivers {
namespace {

std::array<std::atomic<pid_t>, 8> raisedThreads;

void replaceRaisedThread(pid_t from, pid_t to) {
    for (std::atomic<pid_t>& slot : raisedThreads)
        if (pid_t expected = from; slot.compare_exchange_strong(expected, to))
            return;
}

void giveUpPriority(int /*signal*/) {
    const int savedErrno = errno;
    for (const std::atomic<pid_t>& slot : raisedThreads)
        if (const pid_t thread = slot; thread != 0)
            setRealTimePriority(thread, 0);
    errno = savedErrno;
}

/// rtkit serves only a process that the kernel kills if a real-time thread runs this long without a pause. An overload
/// must not cost a take, so a warning signal comes at half of that, and the threads give their priority up.
bool limitRealtimeRuns(std::int64_t microseconds) {
    rlimit limit{};
    getrlimit(RLIMIT_RTTIME, &limit);
    limit.rlim_max = std::min(limit.rlim_max, static_cast<rlim_t>(microseconds));
    limit.rlim_cur = limit.rlim_max / 2;
    std::signal(SIGXCPU, giveUpPriority);
    return setrlimit(RLIMIT_RTTIME, &limit) == 0;
}

} // namespace

bool askRtkitForPriority(pid_t thread, int priority) {
    return askRtkit(thread, priority, limitRealtimeRuns);
}

RealtimePriority::~RealtimePriority() {
    if (requested_)
        replaceRaisedThread(thread_, 0);
}

void RealtimePriority::claimThisThread() {
    if (thread_.load(std::memory_order_relaxed) == 0)
        thread_ = gettid();
}

void RealtimePriority::request() {
    if (thread_ == 0 || requested_)
        return;
    requested_ = true;
    constexpr int priority = 4; // below PulseAudio's own 5, and PipeWire's
    replaceRaisedThread(0, thread_);
    if (!setRealTimePriority(thread_, priority))
        askRtkitForPriority(thread_, priority);
}

} // namespace spectrail::drivers
