#pragma once

// Curves and notes in JSON, as a project, a render and the saved state hold them; docs/timeline.md describes it.

#include "app/presets/core/Json.h"
#include "engine/Sequence.h"

namespace spectrail {

/// Adds "automation" to `object`, and "notes" if there are any. `preset` is the one whose voices the curves name.
void encodeSequence(const Sequence& sequence, const Preset& preset, Json& object);

/// Reads those two, either of which may be missing. Throws Error, or Json::exception for a value of the wrong type.
Sequence decodeSequence(const Json& object, const Preset& preset);

} // namespace spectrail
