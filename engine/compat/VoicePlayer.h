#pragma once

// EchoPlayer and TailPlayer in one, as releases had them.

#include "engine/mix/EchoPlayer.h"
#include "engine/mix/MixKernels.h"
#include "engine/mix/PeakMeter.h"
#include "engine/mix/TailPlayer.h"

#include <memory>
#include <utility>

namespace spectrail {

struct VoiceSound {
    Echoes echoes;
    float echoGain = 0;
    float sendGain = 0;
    float tailGain = 0;
    int tailDelayFrames = 0;

    bool operator==(const VoiceSound&) const = default;
};

struct MixBlock {
    Position position = 0;
    ConstStereoView input;
    Fade fade;

    MixBlock slice(int offset, int frames) const {
        return {position + offset, input.slice(offset, frames), fade.after(offset)};
    }
};

class VoicePlayer {
public:
    static constexpr int maxFrames = sliceFrames;

    explicit VoicePlayer(std::shared_ptr<const StereoRing> tail) : ring_(std::move(tail)) {}

    void change(const VoiceSound& sound) {
        sound_ = sound;
        echoes_.change({sound.echoes, sound.echoGain});
        send_.change({sound.echoes, sound.sendGain});
        tail_.change({sound.tailDelayFrames, sound.tailGain});
    }

    void play(const MixBlock& block, Position finished, StereoView out) {
        echoes_.play(block.input, block.fade, out);
        if (StereoArray<maxFrames> scratch; ring_)
            addScaled(tail_.play(*ring_, block.position, finished, block.fade, scratch.first(out.frames)), 1, out);
    }

    ConstStereoView plainTail(const MixBlock& block, Position finished) const {
        const Position start = block.position - sound_.tailDelayFrames;
        const ConstStereoView run = ring_->run(start, block.input.frames);
        const bool plain = sound_.echoGain == 0 && sound_.tailGain == 1 && block.fade.finished() &&
                           finished - lateFadeFrames >= start + run.frames;
        return plain && run.frames == block.input.frames ? run : ConstStereoView{};
    }

    void writeTailInput(const MixBlock& block, StereoView out) const {
        send_.play(block.input, block.fade, out);
        addScaled(block.input, 1, out);
    }

    PeakMeter meter;

private:
    std::shared_ptr<const StereoRing> ring_;
    VoiceSound sound_;
    EchoPlayer echoes_;
    EchoPlayer send_;
    TailPlayer tail_;
};

} // namespace spectrail
