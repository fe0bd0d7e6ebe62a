#pragma once

// From a voice's parameters to the numbers that a back end runs on.

#include "engine/model/Voice.h"
#include "engine/tail/Backend.h"

#include <memory>
#include <vector>

namespace spectrail {

/// The curve's factor at `hz`: straight lines on log-log axes, level beyond the outer points.
double curveFactor(const DecayCurve& curve, double hz);

/// The factor by which the tilt stretches the decay at `hz`: 0 to 2.
double tiltFactor(double tilt, double hz);

/// The decay time at `hz`, with tilt and curve.
double decaySecondsAt(const VoiceParameters& voice, double hz);

/// Sets all of `tail` that follows from `values`, but for the drift and the output. `designed` is what its table of
/// betas was made for. It allocates nothing.
void moveTail(TailVoice& tail, const VoiceParameters& designed, const ControlValues& values, int sampleRate);

/// Designs voices for one sample rate. Release tables take a logarithm and a power for each bin, so voices that
/// decay alike share one for as long as any of them lives.
class TailDesigner {
public:
    explicit TailDesigner(int sampleRate) : sampleRate_(sampleRate) {}

    TailVoice design(const VoiceParameters& voice);

private:
    struct Table {
        VoiceParameters madeFor;
        std::weak_ptr<const Floats> values;
    };

    /// One of `known` that was made for a voice `alike`, or else a new one with `valueAt` each bin's frequency.
    template <class Alike, class ValueAt>
    std::shared_ptr<const Floats> table(std::vector<Table>& known, const VoiceParameters& voice, const Alike& alike,
                                        const ValueAt& valueAt) const;

    int sampleRate_;
    std::vector<Table> releases_;
    std::vector<Table> curves_;
};

} // namespace spectrail
