#include "engine/mix/Fade.h"

#include "engine/mix/MixKernels.h"

namespace spectrail {

void SmoothedGain::addTo(ConstStereoView in, StereoView out) {
    const int ramp = std::min(in.frames, fade_.lengthFrames - fade_.elapsedFrames);
    for (int i = 0; i < ramp; ++i) {
        const float gain = gainAt(i);
        out.left[i] += gain * in.left[i];
        out.right[i] += gain * in.right[i];
    }
    fade_ = fade_.after(ramp);
    if (to_ != 0)
        addScaled(in.from(ramp), to_, out.from(ramp));
}

} // namespace spectrail
