#pragma once

#include "app/audio/render/Render.h"

namespace spectrail {

// A stretch can ask for days of sound by a slip of the finger. These throw an Error that gives the length.

/// Refuses more than 24 hours.
void checkLength(const RenderJob& job, double seconds);

/// That, and more than the format or the disks hold. `files` counts the mix and the stems.
void checkSize(const RenderJob& job, double inputSeconds, int sampleRate, const Layout& layout, std::size_t files);

} // namespace spectrail
