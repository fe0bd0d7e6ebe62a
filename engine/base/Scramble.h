#pragma once

#include "engine/base/HostDevice.h"

#include <cstdint>

namespace spectrail {

/// The output function of Steele, Lea and Flood's SplitMix64. Changing it changes every stored preset's sound.
SPECTRAIL_HOST_DEVICE std::uint64_t scramble(std::uint64_t value) {
    value += 0x9E3779B97F4A7C15ULL;
    value = (value ^ (value >> 30U)) * 0xBF58476D1CE4E5B9ULL;
    value = (value ^ (value >> 27U)) * 0x94D049BB133111EBULL;
    return value ^ (value >> 31U);
}

} // namespace spectrail
