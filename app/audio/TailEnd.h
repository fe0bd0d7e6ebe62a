#pragma once

#include "engine/Engine.h"

namespace spectrail {

/// Decides where a render ends.
///
/// Silence alone does not tell: the tail may still be on its way, by its delay and by a whole block, or may be
/// drifting towards the band from outside it. So the render waits those out before it trusts a quiet stretch.
class TailEnd {
public:
    TailEnd(const Preset& preset, std::optional<double> tailSeconds, int sampleRate);

    /// What the engine must watch for this to see a drifting tail.
    std::optional<Scene::Watch> watch() const;

    bool inputHasEnded() const { return inputEnd_.has_value(); }
    void endInputAt(Position position) { inputEnd_ = inputEnd_.value_or(position); }

    /// How much of the mix `block`, which starts at `position`, belongs to the render. Less than all is the end.
    int framesToKeep(Position position, ConstStereoView block, const Engine& engine);

    /// From 0 to below 1, by the decay times.
    double shareDone(Position position, Position claimedInputFrames);

private:
    std::optional<Position> fixedFrames_;
    Position waitFrames_ = 0;
    Position expectedFrames_ = 0;
    int quietFrames_;
    float driftingGain_ = 0; ///< from an envelope's reading to the level it could sound at
    std::optional<Position> inputEnd_;
    Position loudUntil_ = 0;
    double shareDone_ = 0;
};

} // namespace spectrail
