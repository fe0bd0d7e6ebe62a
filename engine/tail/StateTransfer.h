#pragma once

#include "engine/tail/Backend.h"

namespace spectrail {

/// Makes `next` carry on from `former`: by TailProcessor::takeOver, and then it returns true, or else through save and
/// restore, which allocates.
bool transferState(TailProcessor& former, const GroupShape& formerShape, TailProcessor& next, const StateMap& map);

} // namespace spectrail
