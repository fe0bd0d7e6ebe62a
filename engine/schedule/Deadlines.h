#pragma once

// How early a tail can be promised.

#include "engine/tail/Backend.h"

namespace spectrail {

/// A cautious estimate of one core's time for one hop of a group. It is a formula and not a measurement, so that a
/// preset has the same tail delay every time that it is played.
double estimatedHopSeconds(const GroupShape& shape);

/// The shortest live tail delay for `shape` while `all` the groups run (it may be among them): one hop to gather,
/// one device buffer, and an allowance for waking up and computing.
int shortestLiveDelayFrames(const GroupShape& shape, std::span<const GroupShape> all, int deviceFrames);

/// The hops that a group takes in one call, when `blockFrames` of input arrive at a time.
int hopsPerCall(int size, int hop, int blockFrames);

} // namespace spectrail
