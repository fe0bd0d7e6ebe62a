#pragma once

#include "engine/model/Preset.h"

namespace spectrail {

/// Take number `take` of a preset, counted from 0: other noise for each but the first. `mutation`, from 0 to 1, also
/// moves decay, tilt, pitch and width, alike in all voices so that chords and layers hold. The preset's seeds decide.
Preset variationOf(Preset preset, int take, double mutation);

} // namespace spectrail
