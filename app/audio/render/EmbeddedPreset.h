#pragma once

// The preset and the render's settings inside a file that Spectrail wrote; docs/files.md describes the format.

#include "app/audio/metadata/Metadata.h"
#include "app/audio/render/Performance.h"
#include "app/audio/render/Render.h"
#include "app/presets/LoadedPreset.h"
#include "app/presets/core/Json.h"

#include <string>
#include <vector>

namespace spectrail {

/// A project holds its stretch in the same form. The second throws Error or Json::exception.
Json encodeStretch(const Stretch& stretch);
Stretch decodeStretch(const Json& object);

/// Metadata that holds this and nothing else.
Metadata metadataOf(const Performance& performance);

/// By the first bytes. False if it cannot be read.
bool isSoundFile(const Path& path);

/// Throws an Error that names the file if it holds none, or one that cannot be read.
Performance readEmbeddedPerformance(const Path& path, std::vector<std::string>& warnings);

/// The preset in a sound file or in a preset file. It warns of curves, notes and a stretch, which it cannot bring.
/// Throws Error.
LoadedPreset readAnyPreset(const Path& path);

// A render records its settings in its file, so that a later batch can check whether it would write the same result.

/// Records the job's settings, so that a later batch can check whether it would write the same result.
/// WAV and FLAC get the preset with the options, and other formats a tag with the fingerprint of those.
void addRecord(const RenderJob& job, Metadata& metadata);

enum class Settings { Same, Other, Unknown };

/// Compares the job's settings with those recorded in the file that already exists at its output.
Settings settingsOfOutput(const RenderJob& job);

} // namespace spectrail
