#include "engine/mix/Fade.h"

#include "engine/mix/MixKernels.h"

namespace spectrail {

void Fade::apply(ConstStereoView old, StereoView fresh) const {
    crossfade(old, *this, fresh);
}

void SmoothedGain::addTo(ConstStereoView in, StereoView out) {
    if (to_ != 0 || !fade_.finished())
        addRamped(in, {from_, to_}, fade_, out);
    fade_ = fade_.after(in.frames);
}

} // namespace spectrail
