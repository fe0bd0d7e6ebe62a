#pragma once

#include <cstdint>

namespace spectrail {

/// Flushes denormals to zero on this thread while it lives. Decaying envelopes pass through that range, where
/// arithmetic is up to a hundred times slower.
class FlushDenormals {
public:
    FlushDenormals();
    ~FlushDenormals();
    FlushDenormals(const FlushDenormals&) = delete;
    FlushDenormals& operator=(const FlushDenormals&) = delete;

private:
    std::uint64_t saved_;
};

/// While it lives, the calling thread is a live audio thread, which may not allocate, lock or wait. Assertions read it.
class AudioThreadScope {
public:
    explicit AudioThreadScope(bool live);
    ~AudioThreadScope();
    AudioThreadScope(const AudioThreadScope&) = delete;
    AudioThreadScope& operator=(const AudioThreadScope&) = delete;

private:
    bool saved_;
};

bool isAudioThread();

/// The number of cores that this process may run on.
int usableCores();

/// How much faster tails are computed on that many cores than on one: 1.7 on 2 and 8 on 16, as in docs/performance.md.
double speedUpOn(int cores);

/// Names the calling thread for debuggers and profilers; at most 15 characters.
void nameThisThread(const char* name);

/// Ranks the calling thread by how often its work falls due (rate-monotonic order). It uses niceness and not
/// real-time scheduling, so that an overloaded tail can never starve the window that has to report it.
void rankThisThread(double periodSeconds);

/// While it is `suspended`, a thread that rankThisThread has raised above other programs has their priority.
void suspendRank(bool suspended);
bool isRankSuspended();

/// That of a thread of this process, by default the calling one. 0 if it has none.
int realTimePriority(int thread = 0);

/// 0 makes it an ordinary thread again. Returns false if the system refuses.
bool setRealTimePriority(int thread, int priority);

/// For work that an audio thread of that priority waits for: the one just below it.
int priorityBelow(int priority, double periodSeconds);

/// Runs the calling thread at that, if allowed.
inline void runBelowPriority(int priority, double periodSeconds) {
    setRealTimePriority(0, priorityBelow(priority, periodSeconds));
}

} // namespace spectrail
