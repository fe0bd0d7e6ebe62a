#include "gpu/CheckpointBuffer.h"

#include <algorithm>

namespace spectrail::gpu {
namespace {

/// Visits each channel of each envelope and overlap, with its place in the array.
template <class State, class Visit>
void forEachRow(State& state, const Visit& visit) {
    std::size_t place = std::size_t{2} * state.history.frames();
    const auto both = [&](auto& buffer) {
        for (const int channel : {0, 1}) {
            visit(place, buffer.view().channel(channel), buffer.frames());
            place += buffer.frames();
        }
    };
    for (auto& voice : state.voices)
        both(voice.envelope);
    for (std::size_t output = 0; output < state.voices.size() + state.sumOverlaps.size(); ++output)
        both(GroupState::overlapOf(state, output));
}

} // namespace

void PackedCheckpoint::unpack(GroupState& state) const {
    const std::scoped_lock lock(mutex_);
    const StereoView history = state.history.view();
    for (std::ptrdiff_t frame = 0; frame < history.frames; ++frame) {
        history.left[frame] = floats_[2 * frame];
        history.right[frame] = floats_[2 * frame + 1];
    }
    forEachRow(state,
               [&](std::size_t place, float* row, int count) { std::copy_n(floats_.data() + place, count, row); });
}

void PackedCheckpoint::packVoices(const GroupState& state, float* floats) {
    forEachRow(state, [&](std::size_t place, const float* row, int count) { std::copy_n(row, count, floats + place); });
}

void PackedCheckpoint::leaveBuffer() {
    const std::scoped_lock lock(mutex_);
    ownFloats_.assign(floats_.begin(), floats_.end());
    floats_ = ownFloats_;
}

std::shared_ptr<const Checkpoint> CheckpointBuffer::claim(const GroupShape& shape) {
    if (const std::shared_ptr<PackedCheckpoint> earlier = reader_.lock())
        earlier->leaveBuffer();
    auto checkpoint = std::make_shared<PackedCheckpoint>(std::span(data(), GroupState::bytes(shape) / sizeof(float)));
    reader_ = checkpoint;
    return checkpoint;
}

} // namespace spectrail::gpu
