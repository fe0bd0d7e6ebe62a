#pragma once

// What a group does when it cannot keep up, and how near it is to that.

#include "engine/tail/GroupShape.h"

#include <algorithm>
#include <atomic>
#include <cmath>

namespace spectrail {

struct Batch {
    int frames = 0;
    bool skipped = false;
};

/// The hops from `start` on that a group takes next, with input up to `fed`. It skips those that are more than
/// `patienceFrames` behind, and so carries on in the present.
inline Batch nextBatch(const GroupShape& shape, Position start, Position fed, Position patienceFrames) {
    const Position overdueHops = (fed - start - patienceFrames) / shape.hop;
    const Position hops = overdueHops > 0 ? overdueHops : (fed - start) / shape.hop;
    // A batch ends at a multiple of its largest length, which divides every ring, so it never wraps.
    const int longest = shape.maxHops * shape.hop;
    return {static_cast<int>(std::min(hops * shape.hop, longest - start % longest)), overdueHops > 0};
}

/// The time spent computing per time played, over about a second. One thread adds, and any may read.
class LoadMeter {
public:
    void add(double spentSeconds, double playedSeconds) {
        const double weight = load_ == 0 ? 1 : -std::expm1(-std::max(playedSeconds, spentSeconds));
        load_ = load_ + weight * (spentSeconds / playedSeconds - load_);
    }

    double load() const { return load_; }

private:
    std::atomic<double> load_ = 0;
};

} // namespace spectrail
