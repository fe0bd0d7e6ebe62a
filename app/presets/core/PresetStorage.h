#pragma once

#include "app/presets/LoadedPreset.h"
#include "app/system/Files.h"

#include <functional>
#include <string>

namespace spectrail {

/// 256 voices with full decay curves and modulators take about 2 MB, and their held sounds up to maxHeldBytes.
inline constexpr int maxPresetBytes = 16'000'000;

/// Reads up to one byte more than `limit`, so that the caller can tell a file that is past it. Throws Error.
std::string readUpTo(const Path& path, int limit);

/// Reads any supported format, which it tells from the contents. Throws Error.
LoadedPreset presetFromBytes(std::string_view bytes);

/// As presetFromBytes, with the path in every message. A preset that has no name takes the file's.
LoadedPreset readPresetFile(const Path& path);

/// The name that the first bytes of a preset file give, as they do in those that Spectrail writes. Empty if they do
/// not. The rest of the file is not checked.
std::string peekPresetName(const Path& path);

/// Whether the name ends as those of preset files do. The contents alone decide how a file is read.
bool hasPresetExtension(const Path& path);

/// Writes JSON with writeAtomically. Throws Error.
void writePresetFile(const Path& path, const Preset& preset, bool overwrite,
                     const std::function<void()>& beforeCommit = {});

} // namespace spectrail
