#pragma once

#include "app/audio/render/Render.h"

namespace spectrail {

// What a render notes of its settings, so that a later batch can tell whether it would write the same.

/// WAV and FLAC get the preset with the options, and other formats a tag with the fingerprint of those.
void addRecord(const RenderJob& job, Metadata& metadata);

enum class Settings { Same, Other, Unknown };

/// Of the file that is at the job's output.
Settings settingsOfOutput(const RenderJob& job);

} // namespace spectrail
