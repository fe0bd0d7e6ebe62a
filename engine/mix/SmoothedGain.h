#pragma once

#include "engine/mix/MixKernels.h"

namespace spectrail {

/// A gain that moves to each new target in a straight line. The first target applies at once.
class SmoothedGain {
public:
    explicit SmoothedGain(int rampFrames) : fade_{rampFrames, rampFrames} {}

    void setTarget(float target) {
        if (started_ && target != to_) {
            from_ += static_cast<float>(fade_.elapsedFrames) / static_cast<float>(fade_.lengthFrames) * (to_ - from_);
            fade_.elapsedFrames = 0;
        }
        to_ = target;
        started_ = true;
    }

    /// out += in * gain, and moves on by that many frames.
    void addTo(ConstStereoView in, StereoView out) {
        if (to_ != 0 || !fade_.finished())
            addRamped(in, {from_, to_}, fade_, out);
        fade_ = fade_.after(in.frames);
    }

private:
    Fade fade_;
    float from_ = 0;
    float to_ = 0;
    bool started_ = false;
};

} // namespace spectrail
