#pragma once

#include "engine/base/Buffers.h"

namespace spectrail {

/// Guards ears and speakers: no sample leaves above the ceiling, and signal that stays below it passes bit for bit.
/// It has no look-ahead, so live output stays aligned with a render. The price is that it rounds off the first peak.
class Limiter {
public:
    static constexpr float ceiling = 0.98F;

    explicit Limiter(int sampleRate);

    /// Works in place, and returns the lowest gain that it applied.
    float process(StereoView block);

private:
    int holdFrames_;
    float releaseCoefficient_;
    int holding_ = 0;
    float reduction_ = 0; ///< 1 - gain
};

} // namespace spectrail
