#include "engine/compat/Backend.h"

#include "engine/compat/Adapter.h"
#include "engine/tail/StateTransfer.h"

#include <utility>
#include <vector>

namespace spectrail {

void TailProcessor::readEnvelopes(int voice, StereoView envelopes) {
    GroupState state(shape_);
    save(state);
    copy(state.voices[voice].envelope.view(), envelopes);
}

void TailProcessor::processWindows(Position start, int hops, const NextWindow& nextWindow,
                                   std::span<const StereoView> tails) {
    GroupState state(shape_);
    std::vector<StereoView> ofHop(tails.size());
    for (int at = 0; at < hops * shape_.hop; at += shape_.hop) {
        const ConstStereoView window = nextWindow();
        const int older = window.frames - shape_.hop;
        save(state);
        copy(window.first(older), state.history.view().from(shape_.hop));
        restore(state);
        std::ranges::transform(tails, ofHop.begin(),
                               [&](StereoView tail) { return tail.frames == 0 ? tail : tail.slice(at, shape_.hop); });
        process(start + at, window.from(older), ofHop);
    }
}

void TailProcessor::writeEnvelopes(int voice, const std::shared_ptr<const StereoBuffer>& envelopes) {
    GroupState state(shape_);
    save(state);
    state.voices[voice].envelope = *envelopes;
    restore(state);
}

std::shared_ptr<const Checkpoint> TailProcessor::beginCheckpoint() {
    GroupState state(shape_);
    save(state);
    return std::make_shared<StoredCheckpoint>(std::move(state));
}

bool TailProcessor::moveStateFrom(GroupProcessor& former, const StateMap& map) {
    auto* released = dynamic_cast<TailProcessor*>(&former);
    return released != nullptr && takeOver(*released, map);
}

std::unique_ptr<GpuProcessor> Backend::makeGpuProcessor(const GroupShape& shape) {
    return processorOn(*this, shape);
}

} // namespace spectrail
