#pragma once

#include <atomic>
#include <chrono>

#include <readerwriterqueue/readerwriterqueue.h>

namespace spectrail {

/// Lets one thread sleep until another has work for it. Signals that come before the wait count as one.
class Wakeup {
public:
    /// Any thread, the audio callback too: it never locks or waits.
    void signal() {
        if (!pending_.exchange(true))
            semaphore_.signal();
    }

    void wait() {
        semaphore_.wait();
        pending_.exchange(false); // a read, so that all that was written before the signal is seen
    }

    void waitFor(std::chrono::microseconds longest) {
        if (semaphore_.timed_wait(longest.count()))
            pending_.exchange(false);
    }

private:
    std::atomic<bool> pending_ = false;
    moodycamel::spsc_sema::Semaphore semaphore_;
};

} // namespace spectrail
