#pragma once

#include "engine/base/Buffers.h"
#include "engine/model/Preset.h"

namespace spectrail::test {

/// docs/algorithm.md, line by line: double precision, no SIMD, no rings, and none of the engine's code.
StereoBuffer oracle(const Preset& preset, ConstStereoView input, int sampleRate);

} // namespace spectrail::test
