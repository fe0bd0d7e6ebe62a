#pragma once

#include "app/presets/LoadedPreset.h"

#include <functional>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace spectrail {

/// One of FDverb's settings and the parameter that it becomes.
struct FdverbKey {
    std::string_view theirs;
    std::string_view ours;
    /// Turns their value into our text, where the two differ.
    std::function<std::string(const std::string&)> convert = {};
};

/// Key and value, as the file spells them.
using FdverbSettings = std::vector<std::pair<std::string, std::string>>;

/// A preset of one voice that sounds as `settings` did in FDverb. Throws Error.
LoadedPreset presetFromFdverb(const FdverbSettings& settings, std::span<const FdverbKey> keys);

} // namespace spectrail
