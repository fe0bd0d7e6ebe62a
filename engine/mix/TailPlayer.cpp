#include "engine/mix/TailPlayer.h"

#include "engine/mix/MixKernels.h"

#include <algorithm>

namespace spectrail {

void TailPlayer::change(const Sound& sound) {
    changing_ = sound != present_.sound;
    previous_ = present_;
    present_.sound = sound;
}

ConstStereoView TailPlayer::play(const StereoRing& ring, Position position, Position finished, const Fade& fade,
                                 StereoView scratch) {
    const bool fades = changing_ && !fade.finished();
    const ConstStereoView run = ring.run(position - present_.sound.delayFrames, scratch.frames);
    if (!fades && present_.sound.gain == 1 && run.frames == scratch.frames &&
        present_.isOnTime(position + run.frames, finished))
        return run;

    present_.read(ring, position, finished, scratch);
    if (StereoArray<sliceFrames> old; fades) {
        previous_.read(ring, position, finished, old.first(scratch.frames));
        crossfade(old.first(scratch.frames), fade, scratch);
    }
    return scratch;
}

bool TailPlayer::Reader::isOnTime(Position end, Position finished) const {
    return lateGain == 1 && finished - lateFadeFrames >= end - sound.delayFrames;
}

void TailPlayer::Reader::read(const StereoRing& ring, Position position, Position finished, StereoView out) {
    // Slower than the fade out, so that a tail that is late again and again swells instead of chattering.
    constexpr float recoveryPerFrame = 1.0F / 1024;

    clear(out);
    const Position start = position - sound.delayFrames;
    const bool onTime = isOnTime(position + out.frames, finished);
    for (int done = 0; done < out.frames && sound.gain != 0;) {
        if (!onTime) {
            const auto inHand = std::clamp<Position>(finished - start - done, 0, lateFadeFrames);
            lateGain = std::min(lateGain + recoveryPerFrame, static_cast<float>(inHand) / lateFadeFrames);
            if (inHand == 0)
                return;
        }
        const ConstStereoView run = ring.run(start + done, onTime ? out.frames - done : 1);
        addScaled(run, sound.gain * lateGain, out.from(done));
        done += run.frames;
    }
}

} // namespace spectrail
