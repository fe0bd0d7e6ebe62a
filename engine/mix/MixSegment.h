#pragma once

#include "engine/base/WorkerPool.h"
#include "engine/mix/MixKernels.h"

#include <algorithm>
#include <cstdint>
#include <span>

namespace spectrail {

/// A part of a block in which every gain runs in one straight line.
struct MixSegment {
    Position position = 0;
    ConstStereoView input;      ///< preceded in memory by maxEchoDelayMs of earlier input
    Fade tick;                  ///< where it lies within its tick
    Fade plan;                  ///< where it lies within the crossfade from the previous plan
    WorkerPool* pool = nullptr; ///< null live
    bool tailsCanBeLate = false;
    std::span<const StereoView> stems = {}; ///< by voice, for the whole call of Engine::process
    int stemOffset = 0;

    /// Empty if nobody asks for it.
    StereoView stem(int voice) const {
        return voice >= 0 && voice < std::ssize(stems) ? stems[voice].slice(stemOffset, input.frames) : StereoView{};
    }

    /// Calls `work(slice, itsPartOfOut)` for each sliceFrames of it. In a render, threads share the slices if there are
    /// enough `sources` to add. Each slice adds them in the same order, so the samples do not depend on that.
    template <class Work>
    void forEachSlice(std::size_t sources, StereoView out, const Work& work) const {
        const auto playSlice = [&](int index, int /*worker*/) {
            const int at = index * sliceFrames;
            const int frames = std::min(sliceFrames, input.frames - at);
            work(MixSegment{position + at, input.slice(at, frames), tick.after(at), plan.after(at), nullptr,
                            tailsCanBeLate, stems, stemOffset + at},
                 out.slice(at, frames));
        };
        const int slices = sources == 0 ? 0 : (input.frames + sliceFrames - 1) / sliceFrames;
        if (pool != nullptr)
            return pool->forEach(slices, pool->workersFor(input.frames * static_cast<std::int64_t>(sources) / 2),
                                 playSlice);
        for (int index = 0; index < slices; ++index)
            playSlice(index, 0);
    }
};

} // namespace spectrail
