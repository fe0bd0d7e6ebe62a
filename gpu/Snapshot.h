#pragma once

#include "gpu/Workspace.h"

namespace spectrail::gpu {

/// Moves a processor's state between the device and the host. On the way out it is first copied on the device, and then
/// fetched in pieces on a stream of its own, so that hops go on meanwhile and their downloads fit in between.
///
/// The copy is one array of floats: the history as [frame][channel], the envelopes, and the overlaps.
class Snapshot {
public:
    static constexpr std::size_t pieceBytes = 1 << 20;

    Snapshot(const GroupShape& shape, const Workspace& workspace);

    /// The history's ring ends at `historyEnd`.
    void take(int historyEnd);

    /// As TailProcessor::continueSave and finishSave.
    bool fetchSome(GroupState& state, double share);
    void fetchRest(GroupState& state);

    /// Queues the upload of the envelopes and overlaps of `state`.
    void upload(const GroupState& state);

private:
    template <class State, class Visit>
    void forEachRow(State& state, const Visit& visit) const;
    void request(std::size_t end);
    void unpackRequested(GroupState& state);

    const Workspace& workspace_;
    std::size_t historyFloats_;
    std::size_t envelopeFloats_;
    std::size_t overlapFloats_;
    std::size_t allFloats_;
    std::size_t requested_ = 0;
    std::size_t unpacked_ = 0;
};

} // namespace spectrail::gpu
