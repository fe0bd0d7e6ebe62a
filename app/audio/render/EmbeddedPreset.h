#pragma once

// The preset inside a WAV or FLAC file that Spectrail wrote; docs/files.md describes the format.

#include "app/audio/metadata/Metadata.h"
#include "app/audio/render/Performance.h"
#include "app/presets/LoadedPreset.h"
#include "app/presets/core/Json.h"

#include <string>
#include <vector>

namespace spectrail {

/// Metadata that holds this and nothing else.
Metadata metadataOf(const Performance& performance);

/// The text for Metadata::preset. `options` is an object with those of a render, or null.
std::string embeddedTextOf(const Performance& performance, const Json& options);

/// By the first bytes. False if it cannot be read.
bool isSoundFile(const Path& path);

/// Throws an Error that names the file if it holds none, or one that cannot be read.
Performance readEmbeddedPerformance(const Path& path, std::vector<std::string>& warnings);

/// The preset in a sound file or in a preset file. It warns of automation, which it cannot bring. Throws Error.
LoadedPreset readAnyPreset(const Path& path);

} // namespace spectrail
