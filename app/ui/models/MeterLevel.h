#pragma once

#include "engine/base/Units.h"

#include <algorithm>

namespace spectrail::ui {

/// A meter's next reading, from 0 at -60 dBFS to 1 at full scale. It rises at once, and falls by 30 dB a second.
inline double nextMeterLevel(double level, float peak, double seconds) {
    return std::clamp(std::max(1 + gainToDb(peak) / 60, level - seconds / 2), 0.0, 1.0);
}

} // namespace spectrail::ui
