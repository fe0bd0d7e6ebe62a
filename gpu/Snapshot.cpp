#include "gpu/Snapshot.h"

#include <algorithm>

namespace spectrail::gpu {

Snapshot::Snapshot(const GroupShape& shape, const Workspace& workspace)
    : workspace_(workspace), historyFloats_(std::size_t{2} * shape.windowSamples()),
      envelopeFloats_(std::size_t{2} * shape.voices * shape.bins()),
      overlapFloats_(std::size_t{2} * shape.outputs() * shape.hop),
      allFloats_(historyFloats_ + envelopeFloats_ + overlapFloats_) {}

/// Visits each channel of each envelope and overlap, with its place in the copy.
template <class State, class Visit>
void Snapshot::forEachRow(State& state, const Visit& visit) const {
    std::size_t place = historyFloats_;
    const auto both = [&](auto& buffer) {
        const auto floats = static_cast<std::size_t>(buffer.frames());
        visit(place, buffer.view().left, floats);
        visit(place + floats, buffer.view().right, floats);
        place += 2 * floats;
    };
    for (auto& voice : state.voices)
        both(voice.envelope);
    for (std::size_t output = 0; output < state.voices.size() + state.sumOverlaps.size(); ++output)
        both(GroupState::overlapOf(state, output));
}

void Snapshot::take(int historyEnd) {
    workspace_.saveStream.finish(); // a save may have been cancelled
    requested_ = unpacked_ = 0;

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
    stream.finish();
}

bool Snapshot::fetchSome(GroupState& state, double share) {
    if (unpacked_ < requested_ && !workspace_.saveStream.isIdle())
        return false;
    unpackRequested(state);
    request(share >= 1 ? allFloats_ : static_cast<std::size_t>(share * static_cast<double>(allFloats_)));
    return unpacked_ == allFloats_;
}

void Snapshot::fetchRest(GroupState& state) {
    request(allFloats_);
    workspace_.saveStream.finish();
    unpackRequested(state);
}

void Snapshot::request(std::size_t end) {
    while (requested_ < end) {
        const std::size_t floats = std::min(end - requested_, pieceBytes / sizeof(float));
        workspace_.saveStream.download(workspace_.snapshot.data() + requested_,
                                       workspace_.pinnedSnapshot.data() + requested_, floats);
        requested_ += floats;
    }
}

void Snapshot::unpackRequested(GroupState& state) {
    const float* from = workspace_.pinnedSnapshot.data();
    const StereoView history = state.history.view();
    for (std::size_t at = unpacked_; at < std::min(requested_, historyFloats_); ++at)
        history.channel(static_cast<int>(at % 2))[at / 2] = from[at];
    forEachRow(state, [&](std::size_t place, float* row, std::size_t floats) {
        const std::size_t first = std::max(place, unpacked_);
        const std::size_t end = std::min(place + floats, requested_);
        if (first < end)
            std::copy(from + first, from + end, row + (first - place));
    });
    unpacked_ = requested_;
}

void Snapshot::upload(const GroupState& state) {
    workspace_.saveStream.finish();
    float* pinned = workspace_.pinnedSnapshot.data();
    forEachRow(state, [&](std::size_t place, const float* row, std::size_t floats) {
        std::copy_n(row, floats, pinned + place);
    });
    workspace_.stream.upload(pinned + historyFloats_, workspace_.envelopes.data(), envelopeFloats_);
    workspace_.stream.upload(pinned + historyFloats_ + envelopeFloats_, workspace_.overlap.data(), overlapFloats_);
}

} // namespace spectrail::gpu
