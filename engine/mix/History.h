#pragma once

#include "engine/base/Buffers.h"

namespace spectrail {

/// The latest block of a stream, preceded in memory by earlier frames. It is a line that is moved back now and then,
/// and not a ring, so that no tap ever meets a wrap.
class History {
public:
    History(int reachFrames, int blockFrames)
        : reach_(reachFrames), line_(3 * reachFrames + blockFrames), end_(reachFrames) {}

    /// Returns the new block, to be written.
    StereoView append(int frames) {
        if (end_ + frames > line_.frames()) {
            copy(line_.view().slice(end_ - reach_, reach_), line_.view());
            end_ = reach_;
        }
        end_ += frames;
        return line_.view().slice(end_ - frames, frames);
    }

    void reset() { clear(line_.view().slice(end_ - reach_, reach_)); }

private:
    int reach_;
    StereoBuffer line_;
    int end_;
};

} // namespace spectrail
