#pragma once

#include "engine/base/Buffers.h"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstdlib>
#include <memory>
#include <new>

namespace spectrail {

/// The most recent frames of a stream, addressed by their position in it. Positions before 0 read as silence until
/// the ring has come round. It does no synchronisation: its owner publishes which positions are valid.
class StereoRing {
public:
    /// Unless `touched`, the system hands its pages over at their first use, which a real-time thread must not wait
    /// for.
    explicit StereoRing(int minimumFrames, bool touched = true) {
        const int frames = capacityFor(minimumFrames);
        memory_.reset(static_cast<float*>(std::calloc(2UL * frames + 16, sizeof(float))));
        if (!memory_)
            throw std::bad_alloc();
        float* aligned = memory_.get() + -std::bit_cast<std::uintptr_t>(memory_.get()) % 64 / sizeof(float);
        all_ = {aligned, aligned + frames, frames};
        if (touched)
            clear(all_);
    }

    static int capacityFor(int minimumFrames) {
        return static_cast<int>(std::bit_ceil(static_cast<unsigned>(minimumFrames)));
    }

    int capacity() const { return all_.frames; }

    /// The frames from `position` on, as many of `frames` as lie before the wrap.
    StereoView run(Position position, int frames) { return runOf(position, frames); }
    ConstStereoView run(Position position, int frames) const { return runOf(position, frames); }

    void write(Position position, ConstStereoView source) {
        const StereoView head = run(position, source.frames);
        copy(source.first(head.frames), head);
        copy(source.from(head.frames), all_);
    }

    void read(Position position, StereoView target) const {
        const ConstStereoView head = run(position, target.frames);
        copy(head, target);
        copy(all_.first(target.frames - head.frames), target.from(head.frames));
    }

private:
    StereoView runOf(Position position, int frames) const {
        const int start = static_cast<int>(position & (all_.frames - 1));
        return all_.slice(start, std::min(frames, all_.frames - start));
    }

    std::unique_ptr<float, void (*)(void*)> memory_{nullptr, std::free};
    StereoView all_;
};

} // namespace spectrail
