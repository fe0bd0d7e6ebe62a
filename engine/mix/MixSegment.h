#pragma once

#include "engine/base/WorkerPool.h"
#include "engine/mix/VoicePlayer.h"

#include <span>

namespace spectrail {

/// A stretch of a block in which every gain runs in one straight line.
struct MixSegment {
    Position position = 0;
    ConstStereoView input;      ///< preceded in memory by maxEchoDelayMs of earlier input
    Fade tick;                  ///< where it lies within its tick
    Fade plan;                  ///< where it lies within the crossfade from the previous plan
    WorkerPool* pool = nullptr; ///< null live
    bool tailsCanBeLate = false;
    std::span<const StereoView> stems = {}; ///< by voice, for the whole call of Engine::process
    int stemOffset = 0;

    MixBlock block(const Fade& fade, int offset, int frames) const {
        return MixBlock{position, input, fade}.slice(offset, frames);
    }

    /// Empty if nobody asks for it.
    StereoView stem(int voice, int offset, int frames) const {
        return voice >= 0 && voice < std::ssize(stems) ? stems[voice].slice(stemOffset + offset, frames) : StereoView{};
    }
};

} // namespace spectrail
