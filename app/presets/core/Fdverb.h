#pragma once

// Readers for the preset files of FDverb, the plug-in and the Python program. Text is UTF-8. Each throws Error.

#include "app/presets/LoadedPreset.h"

#include <string_view>

namespace spectrail {

/// FDverb's YAML presets are about 1 kB, and yaml-cpp is slow on long nested input.
inline constexpr int maxYamlCharacters = 65'536;

LoadedPreset presetFromFdverbYaml(std::string_view text);
LoadedPreset presetFromFdverbXml(std::string_view text);
LoadedPreset presetFromVstPreset(std::string_view bytes);

} // namespace spectrail
