#pragma once

#include "engine/EngineConfig.h"
#include "engine/base/WorkerPool.h"
#include "engine/mix/Plan.h"

namespace spectrail {

/// The audio callback's side of the engine: feeds the groups, plays the voices and blends the decks.
class Mixer {
public:
    /// How far the callback has got. The control thread may destroy what lies behind it.
    struct Progress {
        Position position = 0;
        std::uint64_t adoptedSerial = 0; ///< older plans are no longer read
        std::uint64_t settledSerial = 0; ///< the crossfade into this plan is over
    };

    Mixer(const EngineConfig& config, WorkerPool& pool);

    /// Any thread may call these four; none waits. A plan that is offered over another one replaces it.
    void offer(Plan* plan) { offered_.store(plan, std::memory_order_release); }
    void setBlend(const Blend& blend);
    Progress progress() const;
    std::int64_t corruptSamples() const { return corruptSamples_.load(std::memory_order_relaxed); }

    /// The callback calls this, with at most the configured block.
    void process(ConstStereoView input, StereoView output, const Taps& taps, int tapOffset);

private:
    void adoptOfferedPlan();
    ConstStereoView remember(ConstStereoView input);
    void feedGroups(const MixBlock& block);
    void playBank(Plan::Bank& bank, const MixBlock& block, const Taps& taps, int tapOffset);
    void blendDecks(const MixBlock& block, StereoView output, const Taps& taps, int tapOffset);

    bool live_;
    WorkerPool& pool_;
    int echoFrames_;
    StereoBuffer history_;
    int historyEnd_;
    StereoBuffer deckSum_;
    Plan* plan_ = nullptr;
    Fade fade_;
    SmoothedGain dryGain_;
    std::array<SmoothedGain, 2> wetGains_;

    std::atomic<Plan*> offered_ = nullptr;
    std::atomic<Position> position_ = 0;
    std::atomic<std::uint64_t> adoptedSerial_ = 0;
    std::atomic<std::uint64_t> settledSerial_ = 0;
    std::atomic<std::int64_t> corruptSamples_ = 0;
    std::atomic<float> crossfade_ = 0;
    std::array<std::atomic<float>, 2> trims_{1.0F, 1.0F};
    std::atomic<bool> bypass_ = false;
};

} // namespace spectrail
