#pragma once

#include "engine/tail/GroupShape.h"

#include <cstdint>
#include <vector>

namespace spectrail {

/// The whole state of a processor, in a form that any back end can restore.
struct GroupState {
    struct VoiceState {
        StereoBuffer envelope; ///< one value a bin
        StereoBuffer overlap;  ///< the second half of the last block, windowed: one hop
    };

    GroupState() = default;

    /// Silence.
    explicit GroupState(const GroupShape& shape)
        : history(shape.windowSamples()), voices(shape.voices, {StereoBuffer(shape.bins()), StereoBuffer(shape.hop)}),
          sumOverlaps(shape.sums, StereoBuffer(shape.hop)) {}

    static std::uint64_t bytes(const GroupShape& shape) {
        return 2 * sizeof(float) *
               (shape.windowSamples() + std::uint64_t(shape.voices) * shape.bins() +
                std::uint64_t(shape.outputs()) * shape.hop);
    }

    /// By output: the voices', and then the sums'.
    template <class State>
    static auto& overlapOf(State& state, std::size_t output) {
        return output < state.voices.size() ? state.voices[output].overlap
                                            : state.sumOverlaps[output - state.voices.size()];
    }

    StereoBuffer history; ///< the last window of input, oldest first
    std::vector<VoiceState> voices;
    std::vector<StereoBuffer> sumOverlaps;
};

/// A processor's state at one moment, in main memory and in the form that is cheapest for its back end to write. It can
/// still be read after the device has failed. It may outlive its processor, but not its back end.
class Checkpoint {
public:
    virtual ~Checkpoint() = default;

    /// `state` must have the processor's shape.
    virtual void unpack(GroupState& state) const = 0;
};

/// For each voice and each sum of a processor, its index in the processor that it replaces, or -1 if it is new.
struct StateMap {
    std::vector<int> voices;
    std::vector<int> sums;

    /// The same by output, for a former processor of that shape.
    int outputBefore(std::size_t output, const GroupShape& former) const {
        const int before = output < voices.size() ? voices[output] : sums[output - voices.size()];
        return before >= 0 && output >= voices.size() ? former.voices + before : before;
    }
};

} // namespace spectrail
