#include "engine/mix/Crossfader.h"

#include <cmath>
#include <numbers>

namespace spectrail {

Crossfader::Crossfader(int sampleRate, int fadeFrames)
    : memoryFrames_(sampleRate / 2), bypassGain_(fadeFrames), dryGains_{bypassGain_, bypassGain_},
      wetGains_(dryGains_) {}

void Crossfader::set(const Blend& blend) {
    crossfade_ = std::clamp(blend.crossfade, 0.0F, 1.0F);
    trims_[0] = blend.trims[0];
    trims_[1] = blend.trims[1];
    bypass_ = blend.bypass;
}

void Crossfader::measure(ConstStereoView a, ConstStereoView b) {
    const double kept = std::exp(-static_cast<double>(a.frames) / memoryFrames_);
    powers_ = {powers_[0] * kept, powers_[1] * kept};
    crossPower_ *= kept;
    for (int i = 0; i < a.frames; ++i) {
        powers_[0] += double{a.left[i]} * a.left[i] + double{a.right[i]} * a.right[i];
        powers_[1] += double{b.left[i]} * b.left[i] + double{b.right[i]} * b.right[i];
        crossPower_ += double{a.left[i]} * b.left[i] + double{a.right[i]} * b.right[i];
    }
}

/// The level of the blend against that of unrelated signals: 1 to the root of 2.
float Crossfader::overshoot(float gainA, float gainB) const {
    const double unrelated = gainA * gainA * powers_[0] + gainB * gainB * powers_[1];
    const double shared = 2.0 * gainA * gainB * crossPower_;
    return shared > 0 && unrelated > 0 ? static_cast<float>(std::sqrt(1 + std::min(shared / unrelated, 1.0))) : 1;
}

void Crossfader::addTo(ConstStereoView input, const std::array<ConstStereoView, 2>& dry,
                       const std::array<ConstStereoView, 2>& wet, StereoView out) {
    if (wet[0].frames > 0 && wet[1].frames > 0)
        measure(wet[0], wet[1]);
    const float heard = bypass_ ? 0 : 1;
    const float crossfade = crossfade_;
    const std::array shares{1 - crossfade, crossfade};
    std::array<float, 2> wetGains{};
    for (const int deck : {0, 1})
        wetGains[deck] = heard * trims_[deck] * std::sin(shares[deck] * std::numbers::pi_v<float> / 2);
    const float excess = overshoot(wetGains[0], wetGains[1]);

    for (const int deck : {0, 1}) {
        wetGains_[deck].setTarget(wetGains[deck] / excess);
        wetGains_[deck].addTo(wet[deck], out);
        dryGains_[deck].setTarget(heard * trims_[deck] * shares[deck]);
        dryGains_[deck].addTo(dry[deck], out);
    }
    bypassGain_.setTarget(1 - heard);
    bypassGain_.addTo(input, out);
}

} // namespace spectrail
