#pragma once

#include "engine/schedule/Subgroup.h"

#include <vector>

namespace spectrail {

/// Gives each of `next` that has no processor the one that `former` has for the same input.
void reuseProcessors(std::vector<Subgroup>& former, std::vector<Subgroup>& next);

/// Gives the new processors of `next` the input, envelopes and overlaps that those of `former` hold, and then keeps the
/// others. A voice carries on unbroken, even if it has just got an input of its own.
void handOver(std::vector<Subgroup>& former, std::vector<Subgroup>& next);

} // namespace spectrail
