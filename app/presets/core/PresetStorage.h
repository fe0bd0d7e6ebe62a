#pragma once

#include "app/presets/LoadedPreset.h"
#include "app/system/Files.h"

#include <functional>
#include <string>

namespace spectrail {

/// The limit for a preset file. 1,024 voices with full decay curves and modulators need about 9 MB, and their held
/// sounds up to maxHeldBytes.
inline constexpr int maxPresetBytes = 24'000'000;

/// Reads up to one byte more than `limit`, so that the caller can detect a file that is too large. Throws Error.
std::string readUpTo(const Path& path, int limit);

/// Parses Spectrail's JSON, or FDverb's YAML, XML or .vstpreset. It detects the format and the text encoding from the
/// contents. Throws an Error that names the cause.
LoadedPreset presetFromBytes(std::string_view bytes);

/// Reads a file with presetFromBytes, and puts the path into every message. A preset without a name is named after the
/// file.
LoadedPreset readPresetFile(const Path& path);

/// Returns the preset's name if it is near the start of the file, where Spectrail writes it, and otherwise an empty
/// string. The rest of the file is neither read nor checked.
std::string peekPresetName(const Path& path);

/// Whether the file has the extension of a preset format. The contents alone decide how a file is read.
bool hasPresetExtension(const Path& path);

/// Validates the preset, and writes it as JSON with writeAtomically. Throws Error.
void writePresetFile(const Path& path, const Preset& preset, bool overwrite,
                     const std::function<void()>& beforeCommit = {});

} // namespace spectrail
