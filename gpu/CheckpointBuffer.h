#pragma once

#include "engine/tail/GroupState.h"
#include "gpu/Handles.h"

#include <cstddef>
#include <memory>
#include <mutex>
#include <span>
#include <vector>

namespace spectrail::gpu {

/// A state as the device lays it out, in one array of floats: the history as [frame][channel], then the envelopes as
/// [voice][channel][bin], then the overlaps as [output][channel][frame].
class PackedCheckpoint : public Checkpoint {
public:
    explicit PackedCheckpoint(std::span<const float> floats) : floats_(floats) {}

    void unpack(GroupState& state) const override;

    /// The reverse, for the envelopes and overlaps alone. It leaves the history's place in `floats` as it is.
    static void packVoices(const GroupState& state, float* floats);

    /// Copies the floats into memory of its own, so that their buffer can be used again.
    void leaveBuffer();

private:
    mutable std::mutex mutex_;
    std::span<const float> floats_;
    std::vector<float> ownFloats_;
};

/// The pinned memory that a checkpoint is written to, and stays in.
class CheckpointBuffer {
public:
    explicit CheckpointBuffer(std::size_t floats) : memory_(floats) {}

    float* data() const { return memory_.data(); }

    /// Returns the checkpoint that reads this buffer from now on. One of an earlier processor that is still needed, as
    /// after quick changes of voices, is moved out first.
    std::shared_ptr<const Checkpoint> claim(const GroupShape& shape);

    bool isClaimed() const { return !reader_.expired(); }

private:
    PinnedArray<float> memory_;
    std::weak_ptr<PackedCheckpoint> reader_;
};

} // namespace spectrail::gpu
