#pragma once

#include "app/audio/files/AudioReader.h"

#include <memory>

struct soxr;

namespace spectrail {

struct Loop {
    bool enabled = false;
    double startSeconds = 0;
    double endSeconds = 0; ///< 0 is the end of the file

    bool operator==(const Loop&) const = default;
};

/// Reads a file from some place on, round its loop and at the device's rate.
/// The sound dips for a few milliseconds at the seam, which keeps the loop's length exact.
class LoopReader {
public:
    /// `reader` must outlive this. Throws Error.
    LoopReader(AudioReader& reader, double fromSeconds, int outputRate);

    /// Returns how many frames it filled: fewer than asked only at the end.
    int read(StereoView out, const Loop& loop);

    /// The place in the file, to within the resampler's delay.
    double seconds() const { return static_cast<double>(position_ - (held_ - taken_)) / reader_.sampleRate(); }

    /// How often it has met the end of the loop or of the file. It reads a little ahead of what it returns.
    int seamsMet() const { return seamsMet_; }
    /// Of those, the ones that lie behind all that it has yet to return.
    int seamsPassed() const { return seamsMet_ - (atSeam_ ? 1 : 0); }

private:
    ConstStereoView available(const Loop& loop);
    void refill(const Loop& loop);

    AudioReader& reader_;
    std::unique_ptr<soxr, void (*)(soxr*)> resampler_;
    int seamFrames_;
    StereoBuffer buffer_;
    Position position_; ///< in the file, of the frame after the buffer's last
    int held_ = 0;      ///< frames in the buffer
    int released_ = 0;  ///< of those, the ones that no seam can touch any more
    int taken_ = 0;     ///< and of those, the ones that have been read
    int seamsMet_ = 0;
    bool atSeam_ = false;
    bool ended_ = false;
};

} // namespace spectrail
