#pragma once

#include "engine/base/StereoRing.h"

namespace spectrail {

/// The last minute that was heard. Silence counts for two seconds at most, so that a pause to think does not push
/// the good part out.
class RecentAudio {
public:
    static constexpr int seconds = 60;

    explicit RecentAudio(int sampleRate);

    void add(ConstStereoView block);

    /// Empty if nothing has sounded yet.
    StereoBuffer snapshot() const;

private:
    int sampleRate_;
    StereoRing ring_;
    Position end_ = 0;
    Position silentFrames_;
};

} // namespace spectrail
