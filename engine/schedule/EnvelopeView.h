#pragma once

#include "engine/schedule/Subgroup.h"

#include <mutex>
#include <span>
#include <vector>

namespace spectrail {

/// The latest envelopes of a group's watched voices, on the axis of ViewAxis.h.
class EnvelopeView {
public:
    EnvelopeView(const GroupShape& shape, float rateGain);

    /// The group's thread. Unless `now`, it reads the processors at most 60 times a second.
    void update(std::vector<Subgroup>& subgroups, Position position, bool now);

    /// Any thread but the audio thread. Raises `rows` to them, scaled so that a full-scale sine reads 1.
    void mergeInto(std::span<float> rows) const;

private:
    float scale_;
    int intervalFrames_;
    Position nextAt_ = 0;
    std::vector<float> part_;
    std::vector<float> fresh_;

    mutable std::mutex mutex_;
    std::vector<float> column_; ///< empty if no voice is watched
};

} // namespace spectrail
