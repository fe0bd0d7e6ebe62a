#pragma once

#include "engine/model/Preset.h"

namespace spectrail {

/// Returns variation number `variation` of a preset, counted from 0. Each but the first gets other noise. `mutation`,
/// from 0 to 1, also moves decay, tilt, pitch and width, alike in all voices so that chords and layers stay in tune.
/// The result depends only on the arguments.
Preset variationOf(Preset preset, int variation, double mutation);

} // namespace spectrail
