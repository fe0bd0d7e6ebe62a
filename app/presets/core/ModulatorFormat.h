#pragma once

#include "app/presets/LoadedPreset.h"
#include "app/presets/core/Json.h"

#include <span>
#include <vector>

namespace spectrail {

/// Each with the settings that mean something to its source.
Json encodeModulators(std::span<const Modulator> modulators);

/// Warnings go to `loaded`. Throws an Error that names the modulator, the key and the cause.
std::vector<Modulator> decodeModulators(const Json& list, std::size_t most, LoadedPreset& loaded);

} // namespace spectrail
