#pragma once

#include "engine/mix/GroupLink.h"
#include "engine/mix/MixSegment.h"
#include "engine/motion/MotionState.h"

#include <memory>
#include <utility>
#include <vector>

namespace spectrail {

/// The tails of one deck in one plan: it sends them their values, and reads them back at their delays. The control
/// thread builds it, and then only the audio thread may call.
class TailMix {
public:
    /// One voice's tail, or a sum, whose voices have their levels in it already.
    struct Entry {
        std::shared_ptr<TailTrack> track;

        GroupLink* group = nullptr;
        const MotionPlan::Voice* voice = nullptr; ///< null for a sum
        const PresetMotion* preset = nullptr;
        int index = -1; ///< in the preset; -1 for a sum, and for a tail that is only ringing out
        TailPlayer::Sound sound;
        const TailTrack* sum = nullptr; ///< where its blocks may go while its level rests
    };

    TailMix() = default;
    explicit TailMix(std::vector<Entry> tails) : tails_(std::move(tails)), sounding_(tails_.size()) {}

    /// Starts the crossfade to this plan's delays.
    void adopt();
    /// The stream begins anew.
    void restart();

    /// Queues the values of each hop that ends in the segment. Call it before the groups are fed.
    void sendValues(const MixSegment& segment, bool keepVoicesApart);

    void addTo(const MixSegment& segment, StereoView out);

private:
    static bool send(const Entry& tail, Position end, Position readAt, bool keepVoicesApart);
    std::vector<Entry> tails_;
    std::vector<const Entry*> sounding_; ///< scratch
};

} // namespace spectrail
