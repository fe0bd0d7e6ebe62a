#pragma once

// The released names for what Capture.h offers.

#include "engine/Capture.h"

#include <optional>

namespace spectrail {

using TakenSound = Capture;

inline std::optional<int> keep(const TakenSound& taken, Preset& preset) {
    return applyCapture(taken, preset);
}

} // namespace spectrail
