#pragma once

#include "engine/tail/GroupShape.h"

namespace spectrail {

/// TailBackend::estimatedHopSeconds for any GPU. It counts the bytes that the kernels and transforms move, and allows
/// four times what a mid-range card should take for them, as the CPU's estimate does for a core. It does not depend on
/// the device, so that a choice can be made before CUDA is started, and is the same on every card.
inline double estimatedGpuHopSeconds(const GroupShape& shape, int inverses) {
    constexpr double memoryBytesPerSecond = 100e9;
    constexpr double busBytesPerSecond = 3e9;
    constexpr double secondsPerCall = 0.4e-3; // launches, and waking up from the wait

    // For both channels and one sample of the size. A transform is taken to cross the memory twice.
    constexpr double transformBytes = 48;
    constexpr double voiceBytes = 14;

    const double memoryBytes = shape.size * (transformBytes * (1.0 + inverses) + voiceBytes * shape.voices);
    const double busBytes = 2.0 * sizeof(float) * shape.hop * (1 + inverses);
    return secondsPerCall / shape.maxHops + memoryBytes / memoryBytesPerSecond + busBytes / busBytesPerSecond;
}

} // namespace spectrail
