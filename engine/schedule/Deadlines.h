#pragma once

// How early a tail can be promised, and whether it may then be summed.

#include "engine/schedule/Tail.h"
#include "engine/tail/TailBackend.h"

#include <map>
#include <vector>

namespace spectrail {

/// A sum fixes its levels a tail delay and a hop ahead. Mute, solo and level must act within this time.
inline constexpr double slowestLevelMs = 250;

struct Deadline {
    int shortestDelayFrames = 0;
    int longestSummedDelayFrames = 0; ///< 0 if the group has no sums
    double hopSeconds = 0;            ///< the estimate of its work
};

/// For each group that `tails` need. The shortest delay is one hop to gather; live, an allowance for computing; and on
/// a device, its buffers and the time to wake up. Only the groups of the same deck count.
std::map<GroupKey, Deadline> deadlinesOf(const std::vector<Tail>& tails, const EngineConfig& config,
                                         const TailBackend& backend, int deviceFrames);

} // namespace spectrail
