#pragma once

#include "gpu/VoiceSettings.h"

#include <cstdint>

namespace spectrail::gpu {

/// Queues the kernels, transforms and downloads of one batch on the workspace's stream. It never waits.
struct Pipeline {
    const Workspace& space;
    const VoiceSettings& settings;
    Batch batch;
    std::int32_t* rings; ///< see FollowArguments

    /// The input must be in the history, whose ring ends at `historyEnd`. The tails go to the workspace's `staging`, as
    /// [slot][channel][frame].
    void queue(int historyEnd) const;

private:
    void queueAnalysis(int historyEnd) const;
    void queueConstants() const;
    void queueSlots(Range slots) const;
    void queueEnvelopes(const Round& round) const;
    void queueMix(const Round& round, Range slots) const;
};

} // namespace spectrail::gpu
