#pragma once

#include "engine/base/StereoRing.h"
#include "engine/mix/MixKernels.h"

namespace spectrail {

/// A tail that is about to run dry fades out over this many frames, so it must be finished that far ahead.
inline constexpr int lateFadeFrames = 128;

/// Reads a tail back at its delay, crossfades when that changes, and fades over what is late.
class TailPlayer {
public:
    struct Sound {
        int delayFrames = 0;
        float gain = 0;

        bool operator==(const Sound&) const = default;
    };

    TailPlayer() = default;
    explicit TailPlayer(const Sound& first) : present_{first} {}

    /// Starts the crossfade to `sound`. The previous one must have finished.
    void change(const Sound& sound);

    /// Returns as many frames as `scratch` has, at most sliceFrames: in it, or as they lie in the ring. While no tail
    /// is late, several threads may call at once.
    ///
    /// `ring` holds the frame that sounds at position n under n - delay, and is valid before `finished`. A new delay is
    /// therefore only a new place to read, and a late block cannot shift what follows it.
    ConstStereoView play(const StereoRing& ring, Position position, Position finished, const Fade& fade,
                         StereoView scratch);

private:
    struct Reader {
        Sound sound;
        float lateGain = 1;

        bool isOnTime(Position end, Position finished) const;
        void read(const StereoRing& ring, Position position, Position finished, StereoView out);
    };

    Reader previous_;
    Reader present_;
    bool changing_ = false;
};

} // namespace spectrail
