#pragma once

#include "engine/tail/Backend.h"

namespace spectrail {

/// Gives `next` the state of `former` through save and restore, which allocates and leaves `former` as it is.
void copyState(TailProcessor& former, TailProcessor& next, const StateMap& map);

/// Makes `next` carry on from `former`: by TailProcessor::takeOver, and then it returns true, or else by copyState.
bool transferState(TailProcessor& former, TailProcessor& next, const StateMap& map);

} // namespace spectrail
