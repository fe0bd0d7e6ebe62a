#pragma once

#include "engine/mix/MixKernels.h"

#include <utility>

namespace spectrail {

/// Plays one set of echoes, and crossfades when it changes.
class EchoPlayer {
public:
    struct Sound {
        Echoes echoes;
        float gain = 0;

        bool operator==(const Sound&) const = default;
    };

    EchoPlayer() = default;
    explicit EchoPlayer(const Sound& first) : present_(first) {}

    /// Starts the crossfade to `sound`. The previous one must have finished.
    void change(const Sound& sound) {
        changing_ = sound != present_;
        if (changing_)
            previous_ = std::exchange(present_, sound);
    }

    /// Writes at most sliceFrames. `input` is preceded in memory by maxEchoDelayMs of earlier input.
    void play(ConstStereoView input, const Fade& fade, StereoView out) const {
        writeEchoes(present_.echoes, present_.gain, input, out);
        if (StereoArray<sliceFrames> old; changing_ && !fade.finished()) {
            writeEchoes(previous_.echoes, previous_.gain, input, old.first(out.frames));
            crossfade(old.first(out.frames), fade, out);
        }
    }

private:
    Sound previous_;
    Sound present_;
    bool changing_ = false;
};

} // namespace spectrail
