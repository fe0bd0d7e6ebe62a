#pragma once

#include "engine/schedule/Tail.h"

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

namespace spectrail {

/// The voices of a group that share one input, and so one processor. A voice that sends its echoes to its tail is a
/// subgroup of its own. The control thread builds it, and then only the group's thread may call.
class Subgroup {
public:
    struct Member {
        enum class Watched { No, Yes, WhileAudible };

        std::shared_ptr<GroupTrack> track;
        VoiceParameters voice;
        TailVoice design;
        Watched watched = Watched::No;
        Position listensUntil = never; ///< hops that begin here or later read silence
        bool mayFreeze = true;
        bool damped = false;
    };

    /// `shape` comes without voices and sums. `input` is null for the group's own.
    Subgroup(GroupShape shape, float rateGain, bool backendReadsExtras, std::shared_ptr<InputRing> input,
             std::vector<Member> members, std::vector<std::shared_ptr<GroupTrack>> sums);

    const GroupShape& shape() const { return shape_; }
    InputRing* input() const { return input_.get(); }

    /// The members' and then the sums', in the order of the processor's outputs.
    const std::vector<std::shared_ptr<GroupTrack>>& tracks() const { return tracks_; }

    /// Computes whole hops that do not cross the end of any ring, or with `skipping` lets them pass. Noise and drift
    /// count from `origin`.
    void compute(Position origin, Position start, ConstStereoView input, bool skipping);

    /// Empties the processor and the rings, while the audio thread keeps away from them.
    void forget();

    /// Notes how loud each tail was in the last call of `compute`: all of them, or those that no longer listen.
    void observe(Position start, int frames, bool all);

    /// A flag for each member, or nothing if none is watched.
    std::span<const std::uint8_t> watched() const;

    /// Null in an update that keeps the processor of the subgroup before.
    std::unique_ptr<TailProcessor> processor;

private:
    Position updateVoices(Position start);
    bool refresh(std::size_t index, Position start);
    void chooseOutputs(Position start, int frames);

    GroupShape shape_;
    float rateGain_;
    bool backendReadsExtras_;
    std::shared_ptr<InputRing> input_;
    std::vector<Member> members_;
    std::vector<std::shared_ptr<GroupTrack>> tracks_;

    Position origin_ = 0;
    std::vector<TailVoice> voices_;
    std::vector<Position> validUntil_; ///< of each entry of `voices_`, unless new values come
    bool sent_ = false;
    std::vector<std::uint8_t> watched_;
    std::vector<StereoView> views_;
    std::vector<float> energies_;
};

} // namespace spectrail
