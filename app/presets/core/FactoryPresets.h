#pragma once

#include "app/presets/LoadedPreset.h"

#include <vector>

namespace spectrail {

/// The presets of resources/presets, which are compiled in: Default, and then the others by name.
std::vector<LoadedPreset> factoryPresets();

} // namespace spectrail
