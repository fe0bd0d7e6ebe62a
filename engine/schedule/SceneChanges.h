#pragma once

// Which changes of a scene need a new plan, and which need only events.

#include "engine/schedule/Tail.h"

#include <vector>

namespace spectrail {

/// Whether the two differ in nothing but names and values that can move.
bool sameStructure(const Scene& a, const Scene& b);

/// An event for each value in which `scene` differs from what its active tails were last given. It notes the new
/// values.
std::vector<Event> collectValueChanges(const Scene& scene, const std::vector<Tail>& tails);

} // namespace spectrail
