#pragma once

#include "engine/base/StereoRing.h"
#include "engine/model/Control.h"

#include <atomic>
#include <limits>

#include <readerwriterqueue/readerwriterqueue.h>

namespace spectrail {

inline constexpr Position longAgo = std::numeric_limits<Position>::min() / 2;
inline constexpr Position never = std::numeric_limits<Position>::max() / 2;

struct TailTrack;

/// What holds for one tail from the hop that ends at `end` on.
struct HopValues {
    Position end = 0;
    ControlValues values;
    const TailTrack* sum = nullptr; ///< where its blocks go with their level; null for its own ring
};

/// What the audio thread and a group share of one tail, or of one sum of tails. Values go in, and sound comes out.
struct TailTrack {
    TailTrack(int frames, int queuedHops) : ring(frames), changes(queuedHops) {}

    /// The group writes it. Where it has nothing to say, it keeps the ring silent.
    StereoRing ring;
    std::atomic<Position> writtenUntil = longAgo; ///< all from here on is silence
    std::atomic<float> summedPeak = 0;            ///< an estimate, while its blocks go to a sum

    moodycamel::ReaderWriterQueue<HopValues> changes;
    Position changesSentUntil = longAgo; ///< the audio thread's

    // What the group has noticed, for the control thread.
    std::atomic<float> recentPeak = 0;
    std::atomic<Position> observedUntil = 0;
    std::atomic<Position> audibleUntil = longAgo;
};

} // namespace spectrail
