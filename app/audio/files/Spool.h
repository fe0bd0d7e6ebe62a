#pragma once

#include "app/system/Files.h"
#include "engine/base/Buffers.h"

namespace spectrail {

/// Stereo sound of any length in a temporary file, for work that needs it out of order. The calls throw Error.
class Spool {
public:
    Spool();

    Position frames() const { return frames_; }

    /// What has not been written is silence, before the start too.
    void read(Position at, StereoView out) const;

    /// The frames before `end`, the last one first.
    void readBackwards(Position end, StereoView out) const;

    void write(Position at, ConstStereoView block);

private:
    Path folder_;
    File left_;
    File right_;
    Position frames_ = 0;
};

} // namespace spectrail
