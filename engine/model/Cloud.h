#pragma once

// Making one voice into many that are as loud together. docs/algorithm.md has the maths.

#include "engine/model/Preset.h"

#include <span>
#include <string>
#include <vector>

namespace spectrail {

struct Cloud {
    std::vector<int> voices;           ///< The indices of all its voices in the preset, in rising order.
    std::vector<std::string> warnings; ///< One if any voice was too quiet for that many copies.
};

/// Makes each of `voices`, which are indices in rising order, into `copies` ordinary voices that follow one another.
/// The first keeps the original's id, seed and early part. Past maxVoices it throws Error, and changes nothing.
Cloud makeCloud(Preset& preset, std::span<const int> voices, int copies);

/// The indices of all its voices.
std::vector<int> everyVoiceOf(const Preset& preset);

} // namespace spectrail
