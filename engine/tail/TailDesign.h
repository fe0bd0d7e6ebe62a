#pragma once

// From a voice's parameters to the numbers that a back end runs on.

#include "engine/model/Voice.h"
#include "engine/tail/Backend.h"

namespace spectrail {

/// The curve's factor at `hz`: straight lines on log-log axes, level beyond the outer points.
double curveFactor(const DecayCurve& curve, double hz);

/// The factor by which the tilt stretches the decay at `hz`: 0 to 2.
double tiltFactor(double tilt, double hz);

/// The decay time at `hz`, with tilt and curve.
double decaySecondsAt(const VoiceParameters& voice, double hz);

/// Designs voices for one sample rate. Release tables take a logarithm and a power for each bin, so voices that
/// decay alike share one for as long as any of them lives.
class TailDesigner {
public:
    explicit TailDesigner(int sampleRate) : sampleRate_(sampleRate) {}

    TailVoice design(const VoiceParameters& voice);

private:
    struct Table {
        VoiceParameters madeFor;
        std::weak_ptr<const Floats> release;
    };

    std::shared_ptr<const Floats> releaseTable(const VoiceParameters& voice);

    int sampleRate_;
    std::vector<Table> tables_;
};

} // namespace spectrail
