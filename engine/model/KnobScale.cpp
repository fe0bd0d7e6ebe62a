#include "engine/model/KnobScale.h"

#include <algorithm>
#include <cmath>

namespace spectrail {

KnobScale::KnobScale(const Parameter& parameter, int size)
    : parameter_(parameter), taper_(parameter.kind == Kind::PowerOfTwo ? Taper::Logarithmic : parameter.taper),
      from_(parameter.min), to_(parameter.max) {
    if (parameter.travel.from != parameter.travel.to) {
        from_ = parameter.travel.from;
        to_ = parameter.travel.to;
    }
    if (parameter.kind == Kind::Choice)
        to_ = static_cast<double>(parameter.choices.size() - 1);
    if (parameter.kind == Kind::PowerOfTwo && !parameter.choices.empty())
        to_ = std::max(from_, size / 2.0);
}

KnobScale KnobScale::forVoice(const Parameter& parameter, const VoiceParameters& voice) {
    if (parameter.key == "window")
        return {parameter, 2 * voice.size};
    return {parameter, voice.hasShortWindow() ? voice.window / 2 : voice.size};
}

double KnobScale::positionOf(double value) const {
    return from_ == to_ ? 1 : (warp(std::clamp(numeric(value), from_, to_)) - warp(from_)) / (warp(to_) - warp(from_));
}

double KnobScale::valueAt(double position, bool fine) const {
    if (position <= 0 && taper_ == Taper::Logarithmic && parameter_.min == 0)
        return 0; // which no logarithmic travel reaches
    return snap(unwarp(std::lerp(warp(from_), warp(to_), std::clamp(position, 0.0, 1.0))), fine);
}

double KnobScale::nearest(double value) const {
    if (value == 0 && !parameter_.choices.empty())
        return 0;
    const double within = std::clamp(value, parameter_.min, parameter_.kind == Kind::Choice ? to_ : parameter_.max);
    return parameter_.kind == Kind::Real || parameter_.kind == Kind::Level ? within : snap(within, true);
}

double KnobScale::stepped(double value, int steps, bool fine) const {
    if (parameter_.kind == Kind::PowerOfTwo)
        return snap(std::ldexp(std::min(numeric(value), to_), steps), fine);
    const double least = snap(value + steps * grain(value, fine), fine);
    if (taper_ == Taper::Linear || parameter_.kind == Kind::Whole)
        return least;
    const double along = valueAt(positionOf(value) + steps * (fine ? 0.002 : 0.01), fine);
    return steps > 0 ? std::max(along, least) : std::min(along, least);
}

double KnobScale::warp(double value) const {
    return taper_ == Taper::Linear ? value : (taper_ == Taper::Cubic ? std::cbrt(value) : std::log2(value));
}

double KnobScale::unwarp(double warped) const {
    return taper_ == Taper::Linear ? warped : (taper_ == Taper::Cubic ? warped * warped * warped : std::exp2(warped));
}

double KnobScale::grain(double value, bool fine) const {
    if (parameter_.kind == Kind::Whole || parameter_.kind == Kind::Choice)
        return 1;
    if (parameter_.unit == "st")
        return fine ? 0.1 : 1;
    if (parameter_.unit == "dB")
        return fine ? 0.1 : 0.5;
    if (parameter_.unit == "bins" && !fine)
        return std::abs(value) < 2 ? 0.1 : 1;
    if (parameter_.key == "beats" && !fine)
        return std::abs(value) < 2 ? 0.25 : 1;
    if (taper_ == Taper::Linear)
        return fine ? 0.01 : 0.05;
    const double least = parameter_.min > 0 && parameter_.min < 0.01 ? 0.1 : 1;
    return std::pow(10, std::floor(std::log10(std::max(std::abs(value), least))) - 2); // three digits
}

double KnobScale::snap(double value, bool fine) const {
    if (parameter_.kind == Kind::PowerOfTwo) {
        const double power = std::clamp(std::exp2(std::round(std::log2(value))), from_, to_);
        return !parameter_.choices.empty() && power == to_ ? 0 : power;
    }
    const double step = grain(value, fine);
    const double rounded =
        step >= 1 ? std::round(value / step) * step : std::round(value / step) / std::round(1 / step);
    return std::clamp(rounded, parameter_.min, parameter_.kind == Kind::Choice ? to_ : parameter_.max);
}

/// The hop's "half" and the window's "full" lie at the top of their knobs.
double KnobScale::numeric(double value) const {
    return parameter_.kind == Kind::PowerOfTwo && value == 0 ? to_ : value;
}

} // namespace spectrail
