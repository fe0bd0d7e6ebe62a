#pragma once

// What one hop takes on a back end, for setting a GPU beside the CPU.

#include "engine/tail/TailBackend.h"

#include <vector>

namespace spectrail {

/// The input for all timings.
StereoBuffer whiteNoise(int frames);

/// Sizes from 2,048 to 2^20 with 1 to 256 voices, each of them apart and, where `sums` is 1, in one sum.
std::vector<GroupShape> timedShapes();

struct HopTiming {
    double typicalSeconds = 0; ///< the median
    double longestSeconds = 0;
};

/// Plays noise through default voices, one hop a call as live, for about a tenth of a second.
HopTiming timeHops(TailBackend& backend, const GroupShape& shape);

} // namespace spectrail
