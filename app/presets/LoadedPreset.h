#pragma once

#include "engine/base/Error.h"
#include "engine/model/Preset.h"

#include <span>
#include <string>
#include <vector>

namespace spectrail {

/// A preset, and what was odd about its file without being wrong.
struct LoadedPreset {
    Preset preset;
    std::vector<std::string> warnings;

    /// Notes a key that is ignored. A hostile file cannot make the list long or slow.
    void warnOfUnknownKey(const std::string& key, std::span<const std::string_view> knownKeys);
};

/// Deeper files are refused. Our own reach 5 levels.
inline constexpr int maxPresetNesting = 16;
Error nestedTooDeeply();

} // namespace spectrail
