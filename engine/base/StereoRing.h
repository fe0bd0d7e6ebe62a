#pragma once

#include "engine/base/Buffers.h"

#include <algorithm>
#include <bit>

namespace spectrail {

/// The most recent frames of a stream, addressed by their position in it. Positions before 0 read as silence until
/// the ring has come round. It does no synchronisation: its owner publishes which positions are valid.
class StereoRing {
public:
    explicit StereoRing(int minimumFrames) : buffer_(capacityFor(minimumFrames)) {}

    static int capacityFor(int minimumFrames) {
        return static_cast<int>(std::bit_ceil(static_cast<unsigned>(minimumFrames)));
    }

    int capacity() const { return buffer_.frames(); }

    /// The frames from `position` on, as many of `frames` as lie before the wrap.
    StereoView run(Position position, int frames) { return runOf(buffer_.view(), position, frames); }
    ConstStereoView run(Position position, int frames) const { return runOf(buffer_.view(), position, frames); }

    void write(Position position, ConstStereoView source) {
        const StereoView head = run(position, source.frames);
        copy(source.first(head.frames), head);
        copy(source.from(head.frames), buffer_.view());
    }

    void read(Position position, StereoView target) const {
        const ConstStereoView head = run(position, target.frames);
        copy(head, target);
        copy(buffer_.view().first(target.frames - head.frames), target.from(head.frames));
    }

private:
    template <class View>
    static View runOf(View all, Position position, int frames) {
        const int start = static_cast<int>(position & (all.frames - 1));
        return all.slice(start, std::min(frames, all.frames - start));
    }

    StereoBuffer buffer_;
};

} // namespace spectrail
