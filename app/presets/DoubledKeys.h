#pragma once

// Keys transposes a tail by each note. A modulator from the MIDI key to a pitch does so too, and the two add up.

#include "engine/model/Preset.h"

#include <string>
#include <vector>

namespace spectrail {

/// One warning if a voice that can be heard has both, or none.
std::vector<std::string> doubledKeysWarnings(const Preset& preset);

/// Removes the modulators that add to the keys of such voices.
void removeKeyDoubling(Preset& preset);

} // namespace spectrail
