#include "engine/mix/VoicePlayer.h"

#include "engine/mix/MixKernels.h"

#include <algorithm>

namespace spectrail {
namespace {

/// Slower than the fade out, so that a tail that is late again and again swells instead of chattering.
constexpr float recoveryPerFrame = 1.0F / 1024;

} // namespace

void VoicePlayer::change(const VoiceSound& sound) {
    changing_ = sound != present_.sound;
    if (!changing_)
        return;
    previous_ = present_;
    present_.sound = sound;
}

void VoicePlayer::play(const MixBlock& block, Position finished, StereoView out) {
    play(present_, block, finished, out);
    if (changing_ && !block.fade.finished()) {
        StereoArray<maxFrames> old;
        play(previous_, block, finished, old.first(out.frames));
        block.fade.apply(old.first(out.frames), out);
    }
}

ConstStereoView VoicePlayer::plainTail(const MixBlock& block, Position finished) const {
    const VoiceSound& sound = present_.sound;
    const Position start = block.position - sound.tailDelayFrames;
    const ConstStereoView run = tail_->run(start, block.input.frames);
    const bool plain = sound.echoGain == 0 && sound.tailGain == 1 && (!changing_ || block.fade.finished()) &&
                       present_.lateGain == 1 && finished - lateFadeFrames >= start + run.frames;
    return plain && run.frames == block.input.frames ? run : ConstStereoView{};
}

void VoicePlayer::writeTailInput(const MixBlock& block, StereoView out) const {
    writeEchoes(present_.sound.echoes, present_.sound.sendGain, block.input, out);
    if (changing_ && !block.fade.finished()) {
        StereoArray<maxFrames> old;
        writeEchoes(previous_.sound.echoes, previous_.sound.sendGain, block.input, old.first(out.frames));
        block.fade.apply(old.first(out.frames), out);
    }
    addScaled(block.input, 1, out);
}

void VoicePlayer::play(Playing& playing, const MixBlock& block, Position finished, StereoView out) const {
    const VoiceSound& sound = playing.sound;
    if (sound.echoGain == 0)
        clear(out);
    else
        writeEchoes(sound.echoes, sound.echoGain, block.input, out);
    if (sound.tailGain == 0)
        return;

    const Position start = block.position - sound.tailDelayFrames;
    if (playing.lateGain == 1 && finished - lateFadeFrames >= start + out.frames) {
        for (int done = 0; done < out.frames;) {
            const ConstStereoView run = tail_->run(start + done, out.frames - done);
            addScaled(run, sound.tailGain, out.from(done));
            done += run.frames;
        }
        return;
    }

    for (int i = 0; i < out.frames; ++i) {
        const auto framesInHand = std::clamp<Position>(finished - start - i, 0, lateFadeFrames);
        playing.lateGain =
            std::min(playing.lateGain + recoveryPerFrame, static_cast<float>(framesInHand) / lateFadeFrames);
        if (framesInHand == 0)
            return;
        const ConstStereoView frame = tail_->run(start + i, 1);
        out.left[i] += *frame.left * sound.tailGain * playing.lateGain;
        out.right[i] += *frame.right * sound.tailGain * playing.lateGain;
    }
}

} // namespace spectrail
