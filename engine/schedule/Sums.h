#pragma once

#include "engine/schedule/Tail.h"

#include <vector>

namespace spectrail {

/// Gives each summable tail that has company its sum, and the others none. A sum that nobody uses any more stays until
/// it has played out.
void assignSums(std::vector<Tail>& tails, std::vector<Sum>& sums, const EngineConfig& config, Position now);

} // namespace spectrail
