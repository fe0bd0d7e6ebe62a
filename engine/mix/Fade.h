#pragma once

#include "engine/base/Buffers.h"

#include <algorithm>

namespace spectrail {

/// Where a block lies within a linear crossfade from an old setting to a new one.
struct Fade {
    int elapsedFrames = 0;
    int lengthFrames = 0;

    bool finished() const { return elapsedFrames >= lengthFrames; }
    Fade after(int frames) const { return {std::min(elapsedFrames + frames, lengthFrames), lengthFrames}; }

    /// The share of the new setting, `frame` frames into the block.
    float weightAt(int frame) const {
        return finished()
                   ? 1
                   : std::min(1.0F, static_cast<float>(elapsedFrames + frame) / static_cast<float>(lengthFrames));
    }

    /// Turns `fresh` into the crossfade from `old` to it.
    void apply(ConstStereoView old, StereoView fresh) const;
};

/// A gain that runs in a straight line during a fade.
struct GainRamp {
    float from = 0;
    float to = 0;
};

/// A gain that moves to each new target in a straight line. The first target applies at once.
class SmoothedGain {
public:
    explicit SmoothedGain(int rampFrames) : fade_{rampFrames, rampFrames} {}

    void setTarget(float target) {
        if (started_ && target != to_) {
            from_ = gainAt(0);
            fade_.elapsedFrames = 0;
        }
        to_ = target;
        started_ = true;
    }

    /// out += in * gain, and moves on by that many frames.
    void addTo(ConstStereoView in, StereoView out);

private:
    float gainAt(int frame) const { return from_ + fade_.weightAt(frame) * (to_ - from_); }

    Fade fade_;
    float from_ = 0;
    float to_ = 0;
    bool started_ = false;
};

} // namespace spectrail
