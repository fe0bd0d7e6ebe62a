#pragma once

#include "app/audio/render/Render.h"

namespace spectrail {

// A stretch can ask for days of sound by a slip of the finger. These throw an Error that gives the length.

/// Refuses more than 24 hours.
void checkLength(const RenderJob& job, double seconds);

/// Refuses that too, and a result that is too large for its format or the disks. `files` counts the mix and the stems.
void checkSize(const RenderJob& job, double inputSeconds, int sampleRate, const Layout& layout, std::size_t files);

} // namespace spectrail
