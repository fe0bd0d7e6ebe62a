#include "engine/tail/StateTransfer.h"

#include <utility>

namespace spectrail {

void copyState(GroupProcessor& former, GroupProcessor& next, const StateMap& map) {
    const GroupShape& formerShape = former.shape();
    GroupState before(formerShape);
    former.save(before);
    GroupState after;
    after.history = std::move(before.history);
    for (const int voice : map.voices)
        after.voices.push_back(
            voice < 0 ? GroupState::VoiceState{StereoBuffer(formerShape.bins()), StereoBuffer(formerShape.hop)}
                      : std::move(before.voices[voice]));
    for (const int sum : map.sums)
        after.sumOverlaps.push_back(sum < 0 ? StereoBuffer(formerShape.hop) : std::move(before.sumOverlaps[sum]));
    next.restore(after);
}

bool transferState(GroupProcessor& former, GroupProcessor& next, const StateMap& map) {
    if (next.moveStateFrom(former, map))
        return true;
    copyState(former, next, map);
    return false;
}

} // namespace spectrail
