#pragma once

#include "engine/base/StereoRing.h"
#include "engine/mix/Echoes.h"
#include "engine/mix/Fade.h"
#include "engine/mix/PeakMeter.h"

#include <memory>
#include <utility>

namespace spectrail {

/// A tail that is about to run dry fades out over this many frames, so it must be finished that far ahead.
inline constexpr int lateFadeFrames = 128;

/// What the mixer does with a voice. As constructed, it is silence.
struct VoiceSound {
    Echoes echoes;
    float echoGain = 0;
    float sendGain = 0;
    float tailGain = 0;
    int tailDelayFrames = 0;

    bool operator==(const VoiceSound&) const = default;
};

/// One block as the mixer presents it to every voice.
struct MixBlock {
    Position position = 0;
    ConstStereoView input; ///< preceded in memory by maxEchoDelayMs of earlier input
    Fade fade;             ///< from each voice's previous sound to its present one

    MixBlock slice(int offset, int frames) const {
        return {position + offset, input.slice(offset, frames), fade.after(offset)};
    }
};

/// Plays a set of echoes, a tail read back at its delay, or both, and crossfades when they change.
/// Only the mixer may call, except where noted.
class VoicePlayer {
public:
    static constexpr int maxFrames = 512;

    /// `tail` holds the frame that sounds at position n under position n - delay. A new delay is therefore only a new
    /// place to read, and a late block cannot shift what follows it. It may be null for echoes alone.
    explicit VoicePlayer(std::shared_ptr<const StereoRing> tail) : tail_(std::move(tail)) {}

    /// Starts the crossfade to `sound`. The previous one must have finished.
    void change(const VoiceSound& sound);

    /// Writes at most maxFrames. The tail is valid before `finished`.
    void play(const MixBlock& block, Position finished, StereoView out);

    /// The very frames of the ring, if they are all that `play` would write. Otherwise nothing.
    ConstStereoView plainTail(const MixBlock& block, Position finished) const;

    /// Writes what this voice's tail listens to: the input and the sent echoes.
    void writeTailInput(const MixBlock& block, StereoView out) const;

    /// One other thread may read it.
    PeakMeter meter;

private:
    struct Playing {
        VoiceSound sound;
        float lateGain = 1;
    };

    void play(Playing& playing, const MixBlock& block, Position finished, StereoView out) const;

    std::shared_ptr<const StereoRing> tail_;
    Playing previous_;
    Playing present_;
    bool changing_ = false;
};

} // namespace spectrail
