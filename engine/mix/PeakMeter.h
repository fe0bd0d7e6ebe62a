#pragma once

#include <atomic>

namespace spectrail {

/// The highest level since it was last read. Wait-free for one writer and one reader.
class PeakMeter {
public:
    void report(float peak) {
        if (peak > peak_.load(std::memory_order_relaxed))
            peak_.store(peak, std::memory_order_relaxed);
    }

    float take() { return peak_.exchange(0, std::memory_order_relaxed); }

private:
    std::atomic<float> peak_ = 0;
};

} // namespace spectrail
