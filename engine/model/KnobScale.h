#pragma once

#include "engine/model/Parameter.h"

namespace spectrail {

/// Between a parameter's values and a knob's travel, from 0 to 1. Values land on round numbers.
class KnobScale {
public:
    /// `size` is the voice's: the hop's knob ends at half of it.
    KnobScale(const Parameter& parameter, int size);

    /// The hop's knob ends at the longest hop that the voice can have, and the window's at its size.
    static KnobScale forVoice(const Parameter& parameter, const VoiceParameters& voice);

    double positionOf(double value) const;
    double valueAt(double position, bool fine) const;

    /// To any number, the nearest value that the parameter takes.
    double nearest(double value) const;

    /// `steps` presses of an arrow key away from `value`.
    double stepped(double value, int steps, bool fine) const;

private:
    using Kind = Parameter::Kind;
    using Taper = Parameter::Taper;

    double warp(double value) const;
    double unwarp(double warped) const;
    double grain(double value, bool fine) const;
    double snap(double value, bool fine) const;
    double numeric(double value) const;

    const Parameter& parameter_;
    Taper taper_;
    double from_;
    double to_;
};

} // namespace spectrail
