#pragma once

// The factory presets as a host lists them.

#include "engine/model/Preset.h"

#include <optional>
#include <span>
#include <string_view>

namespace spectrail::plugin {

/// Projects store a program's index, so it never changes.
std::span<const Preset> programs();

std::optional<int> programNamed(std::string_view name);

} // namespace spectrail::plugin
