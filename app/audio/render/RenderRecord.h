#pragma once

#include "app/audio/render/Render.h"

namespace spectrail {

// A render records its settings in its file, so that a later batch can check whether it would write the same result.

/// WAV and FLAC get the preset with the options, and other formats a tag with the fingerprint of those.
void addRecord(const RenderJob& job, Metadata& metadata);

enum class Settings { Same, Other, Unknown };

/// Compares the job's settings with those recorded in the file that already exists at its output.
Settings settingsOfOutput(const RenderJob& job);

} // namespace spectrail
