#include "engine/base/Threads.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include <pthread.h>
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#if defined(__SSE__)
#include <xmmintrin.h>
#endif

namespace spectrail {
namespace {

#if defined(__SSE__)
constexpr std::uint64_t flushBits = 0x8040; // flush-to-zero and denormals-are-zero
std::uint64_t floatingPointMode() {
    return _mm_getcsr();
}
void setFloatingPointMode(std::uint64_t mode) {
    _mm_setcsr(static_cast<unsigned>(mode));
}
#elif defined(__aarch64__)
constexpr std::uint64_t flushBits = 1U << 24U;
std::uint64_t floatingPointMode() {
    std::uint64_t mode = 0;
    asm volatile("mrs %0, fpcr" : "=r"(mode));
    return mode;
}
void setFloatingPointMode(std::uint64_t mode) {
    asm volatile("msr fpcr, %0" : : "r"(mode));
}
#else
#error "Spectrail knows how to flush denormals on x86 and 64-bit Arm only."
#endif

// In a library that is loaded at run time, the default model would allocate at a thread's first use.
[[gnu::tls_model("initial-exec")]] thread_local bool onAudioThread = false;
[[gnu::tls_model("initial-exec")]] thread_local int raisedNiceness = 0;
[[gnu::tls_model("initial-exec")]] thread_local bool rankIsSuspended = false;

} // namespace

AudioThreadScope::AudioThreadScope(bool live) : saved_(std::exchange(onAudioThread, live)) {}

AudioThreadScope::~AudioThreadScope() {
    onAudioThread = saved_;
}

bool isAudioThread() {
    return onAudioThread;
}

FlushDenormals::FlushDenormals() : saved_(floatingPointMode()) {
    setFloatingPointMode(saved_ | flushBits);
}

FlushDenormals::~FlushDenormals() {
    setFloatingPointMode(saved_);
}

double speedUpOn(int cores) {
    return std::pow(cores, 0.75);
}

int usableCores() {
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? std::max(1, CPU_COUNT(&cores)) : 1;
}

void nameThisThread(const char* name) {
    pthread_setname_np(pthread_self(), name);
}

void rankThisThread(double periodSeconds) {
    constexpr double shortestPeriodSeconds = 0.005;
    constexpr int privilegedBoost = -12;
    const int rank = std::clamp(static_cast<int>(std::log2(periodSeconds / shortestPeriodSeconds)), 0, 12);
    const auto self = static_cast<id_t>(gettid());
    // Without the right to rise above other programs, only work that is due less than every 0.1 s steps back.
    if (setpriority(PRIO_PROCESS, self, privilegedBoost + rank) == 0)
        raisedNiceness = privilegedBoost + rank;
    else
        setpriority(PRIO_PROCESS, self, std::max(0, rank - 4));
}

void suspendRank(bool suspended) {
    if (suspended != rankIsSuspended && raisedNiceness < 0)
        setpriority(PRIO_PROCESS, static_cast<id_t>(gettid()), suspended ? 0 : raisedNiceness);
    rankIsSuspended = suspended;
}

bool isRankSuspended() {
    return rankIsSuspended;
}

int realTimePriority(int thread) {
    sched_param parameters{};
    return sched_getparam(thread, &parameters) == 0 ? parameters.sched_priority : 0;
}

bool setRealTimePriority(int thread, int priority) {
    const sched_param parameters{priority};
    return sched_setscheduler(thread, (priority > 0 ? SCHED_RR : SCHED_OTHER) | SCHED_RESET_ON_FORK, &parameters) == 0;
}

int priorityBelow(int priority, double periodSeconds) {
    constexpr double longPeriodSeconds = 0.1;
    return priority < 2 ? 0 : std::max(1, priority - (periodSeconds > longPeriodSeconds ? 2 : 1));
}

} // namespace spectrail
