#pragma once

#include "gpu/Workspace.h"

#include <array>
#include <cstddef>
#include <memory>

namespace spectrail::gpu {

/// Moves a processor's state between the device and the host. On the way out it is first copied on the device. That
/// snapshot then goes to pinned memory in pieces, on a stream of its own, while hops go on.
class Snapshot {
public:
    Snapshot(const GroupShape& shape, Workspace& workspace);

    /// As GpuProcessor's calls for a checkpoint. The history's ring ends at `historyEnd`.
    std::shared_ptr<const Checkpoint> begin(int historyEnd);
    bool fetchSome(double share);
    void fetchRest();

    /// These two leave the last complete checkpoint as it is. The upload is of the envelopes and overlaps, and is only
    /// queued.
    void save(int historyEnd, GroupState& state);
    void upload(const GroupState& state);

private:
    void request(std::size_t end);
    void awaitAll();
    void complete();

    const Workspace& workspace_;
    std::array<std::shared_ptr<const Checkpoint>, 2> checkpoints_; ///< one for each of the workspace's buffers
    int next_ = 0;                                                 ///< the buffer that may be written
    bool isArriving_ = false;
    std::size_t historyFloats_;
    std::size_t envelopeFloats_;
    std::size_t overlapFloats_;
    std::size_t allFloats_;
    std::size_t requestedFloats_ = 0;
};

} // namespace spectrail::gpu
