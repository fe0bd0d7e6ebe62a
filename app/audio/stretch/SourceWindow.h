#pragma once

#include "engine/base/Buffers.h"

#include <cstdint>
#include <functional>
#include <optional>

namespace spectrail {

/// A sliding window over a sound that is read sequentially. It seeks only to go back, or far ahead.
class SourceWindow {
public:
    struct Source {
        std::function<int(StereoView)> read; ///< fewer frames than asked are the end
        std::function<void(Position)> seek;
    };

    /// The source must be at its start.
    SourceWindow(Source source, int frames);

    /// Silence lies before the sound and after it. The view is valid until the next call.
    ConstStereoView from(Position first);

    /// The length of the sound, which is known once a window has reached its end.
    std::optional<Position> length() const { return length_; }
    std::int64_t corruptSamples() const { return corruptSamples_; }

private:
    Source source_;
    StereoBuffer window_;
    std::optional<Position> first_;
    Position sourceAt_ = 0;
    std::optional<Position> length_;
    std::int64_t corruptSamples_ = 0;
};

} // namespace spectrail
