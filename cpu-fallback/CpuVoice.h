#pragma once

#include "cpu-fallback/Kernels.h"

#include <atomic>

namespace spectrail::cpu {

/// One voice's envelopes, and what a hop does to them: `beginHop`, then `follow` and `addTo` on each tile, then
/// `endHop`. Different tiles may be worked on at once.
class CpuVoice {
public:
    explicit CpuVoice(BlockGeometry geometry);

    void set(const TailVoice& settings);
    const TailVoice& settings() const { return settings_; }

    /// Returns false if it sleeps through this hop, and then the other calls are left out.
    bool beginHop(Position end, ConstStereoView magnitudes, const float* blend);
    void follow(BinRange tile);
    /// With a pitch, it reads other tiles too, so all must have been followed.
    void addTo(BinRange tile, SplitBins left, SplitBins right) const;
    void endHop();

    bool isPitched() const { return settings_.extras.pitchStep != transposeUnit; }
    bool isAsleep() const { return asleep_; }
    const CarrierRecipe& recipe() const { return recipe_; }
    ConstStereoView envelope() const { return envelope_.view().first(geometry_.bins()); }
    float energyInBand() const;

    void sleep();
    void restore(ConstStereoView envelope);
    void swapEnvelopes(CpuVoice& other);

private:
    BlockGeometry geometry_;
    TailVoice settings_;
    float flatRelease_ = 0; ///< beta, if it is the same in every bin
    StereoBuffer envelope_; ///< padded for moveBins
    bool asleep_ = true;    ///< its envelopes are all zero

    // Of the present hop.
    ConstStereoView magnitudes_;
    CarrierRecipe recipe_{};
    std::atomic<bool> rings_ = false;
};

} // namespace spectrail::cpu
