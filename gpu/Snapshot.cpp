#include "gpu/Snapshot.h"

#include <algorithm>

namespace spectrail::gpu {

Snapshot::Snapshot(const GroupShape& shape, Workspace& workspace)
    : workspace_(workspace), checkpoints_{workspace.checkpoints[0].claim(shape), workspace.checkpoints[1].claim(shape)},
      historyFloats_(std::size_t{2} * shape.windowSamples()),
      envelopeFloats_(std::size_t{2} * shape.voices * shape.bins()),
      overlapFloats_(std::size_t{2} * shape.outputs() * shape.hop),
      allFloats_(historyFloats_ + envelopeFloats_ + overlapFloats_) {}

std::shared_ptr<const Checkpoint> Snapshot::begin(int historyEnd) {
    workspace_.checkpointStream.finish(); // one may have been cancelled
    requestedFloats_ = 0;
    isArriving_ = true;

    const Stream& stream = workspace_.stream;
    const DeviceArray<float>& history = workspace_.history;
    float* to = workspace_.snapshot.data();
    const std::size_t end = std::size_t{2} * historyEnd;
    const std::size_t newer = std::min(end, historyFloats_);
    const std::size_t older = historyFloats_ - newer;
    if (older > 0)
        stream.copy(history.data() + history.size() - older, to, older);
    if (newer > 0)
        stream.copy(history.data() + end - newer, to + older, newer);
    stream.copy(workspace_.envelopes.data(), to + historyFloats_, envelopeFloats_);
    stream.copy(workspace_.overlap.data(), to + historyFloats_ + envelopeFloats_, overlapFloats_);
    return checkpoints_[next_];
}

/// At most one piece is under way at a time. The first waits until the copy on the device is done.
bool Snapshot::fetchSome(double share) {
    if (!(requestedFloats_ == 0 ? workspace_.stream : workspace_.checkpointStream).isIdle())
        return false;
    if (requestedFloats_ == allFloats_) {
        complete();
        return true;
    }
    request(share >= 1 ? allFloats_ : static_cast<std::size_t>(share * static_cast<double>(allFloats_)));
    return false;
}

void Snapshot::fetchRest() {
    awaitAll();
    complete();
}

void Snapshot::save(int historyEnd, GroupState& state) {
    const std::shared_ptr<const Checkpoint> checkpoint = begin(historyEnd);
    awaitAll();
    isArriving_ = false;
    checkpoint->unpack(state);
}

void Snapshot::upload(const GroupState& state) {
    workspace_.checkpointStream.finish();
    isArriving_ = false;
    float* pinned = workspace_.checkpoints[next_].data();
    PackedCheckpoint::packVoices(state, pinned);
    workspace_.stream.upload(pinned + historyFloats_, workspace_.envelopes.data(), envelopeFloats_);
    workspace_.stream.upload(pinned + historyFloats_ + envelopeFloats_, workspace_.overlap.data(), overlapFloats_);
}

void Snapshot::request(std::size_t end) {
    if (end <= requestedFloats_)
        return;
    launch(CheckpointArguments{end - requestedFloats_, workspace_.snapshot.data() + requestedFloats_,
                               workspace_.checkpoints[next_].data() + requestedFloats_},
           workspace_.checkpointStream);
    requestedFloats_ = end;
}

void Snapshot::awaitAll() {
    if (requestedFloats_ == 0)
        workspace_.stream.finish();
    request(allFloats_);
    workspace_.checkpointStream.finish();
}

void Snapshot::complete() {
    if (isArriving_)
        next_ = 1 - next_;
    isArriving_ = false;
}

} // namespace spectrail::gpu
