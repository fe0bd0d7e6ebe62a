#pragma once

// Fitting curves and notes to a render that does not begin at their start, or that runs backwards.

#include "engine/Sequence.h"

namespace spectrail {

/// What follows `seconds`, with times that count from there. Notes that are held there begin at once.
Sequence startingAt(Sequence sequence, double seconds);

/// For a render of that length which is then reversed, so that curves and notes run forwards in the result. The curves
/// of freeze and gate stay as they are, since they must come after the input that they are to hold.
Sequence mirrored(Sequence sequence, double lengthSeconds);

} // namespace spectrail
