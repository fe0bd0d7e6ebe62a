#pragma once

#include "engine/tail/TailBackend.h"

#include <utility>

namespace spectrail {

/// A checkpoint that owns an ordinary state.
class StoredCheckpoint : public Checkpoint {
public:
    explicit StoredCheckpoint(GroupState state) : state_(std::move(state)) {}

    void unpack(GroupState& state) const override { state = state_; }
    const GroupState& state() const { return state_; }

private:
    GroupState state_;
};

/// Gives `next` the state of `former` through save and restore, which allocates and leaves `former` as it is.
void copyState(GroupProcessor& former, GroupProcessor& next, const StateMap& map);

/// Makes `next` carry on from `former`: by GroupProcessor::moveStateFrom, and then it returns true, or else by
/// copyState.
bool transferState(GroupProcessor& former, GroupProcessor& next, const StateMap& map);

} // namespace spectrail
