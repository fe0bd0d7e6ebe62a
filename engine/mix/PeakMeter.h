#pragma once

#include <atomic>

namespace spectrail {

/// The highest level since it was last read. It takes no lock.
class PeakMeter {
public:
    void report(float peak) {
        for (float known = peak_; peak > known; known = peak_)
            peak_.compare_exchange_weak(known, peak);
    }

    float take() { return peak_.exchange(0, std::memory_order_relaxed); }

private:
    std::atomic<float> peak_ = 0;
};

} // namespace spectrail
