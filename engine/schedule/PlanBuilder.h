#pragma once

// From the control thread's record of the tails to what the other threads run on.

#include "engine/mix/Plan.h"
#include "engine/schedule/Group.h"

#include <map>
#include <memory>
#include <vector>

namespace spectrail {

/// Each tail must have its track, its player and its design.
struct PlanBuilder {
    const EngineConfig& config;
    const Scene& scene;
    const std::vector<Tail>& tails;
    const std::vector<Sum>& sums;

    /// Its subgroups come without processors.
    Group::Update updateFor(const GroupKey& key, const Backend& backend) const;

    std::shared_ptr<Plan> planFor(const std::map<GroupKey, std::shared_ptr<Group>>& groups) const;

private:
    Subgroup::Member memberFor(const Tail& tail) const;
    int shortestDelayFrames(const GroupKey& key) const;
    MotionPlan motionPlan() const;
};

} // namespace spectrail
