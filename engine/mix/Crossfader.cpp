#include "engine/mix/Crossfader.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace spectrail {
namespace {

constexpr int stepFrames = 1024;
constexpr double memorySeconds = 0.5;

} // namespace

Crossfader::Crossfader(int sampleRate, int fadeFrames)
    : fadeFrames_(fadeFrames), keptPerStep_(std::exp(-stepFrames / (memorySeconds * sampleRate))),
      bypassGain_(fadeFrames), dryGains_{bypassGain_, bypassGain_}, wetGains_(dryGains_) {}

void Crossfader::set(const Blend& blend) {
    crossfade_ = std::clamp(blend.crossfade, 0.0F, 1.0F);
    trims_[0] = blend.trims[0];
    trims_[1] = blend.trims[1];
    bypass_ = blend.bypass;
}

void Crossfader::restart() {
    running_ = measured_ = {};
    bypassGain_ = SmoothedGain(fadeFrames_);
    dryGains_ = wetGains_ = {bypassGain_, bypassGain_};
}

void Crossfader::measure(Position position, ConstStereoView a, ConstStereoView b) {
    Powers sums = running_;
    for (int i = 0; i < a.frames; ++i) {
        sums.a += a.left[i] * a.left[i] + a.right[i] * a.right[i];
        sums.b += b.left[i] * b.left[i] + b.right[i] * b.right[i];
        sums.cross += a.left[i] * b.left[i] + a.right[i] * b.right[i];
    }
    running_ = sums;
    if ((position + a.frames) % stepFrames != 0)
        return;
    if (!std::isfinite(sums.a + sums.b)) // an absurd level must not be remembered for ever
        sums = {};
    measured_ = sums;
    running_ = {sums.a * keptPerStep_, sums.b * keptPerStep_, sums.cross * keptPerStep_};
}

/// The level of the blend against that of unrelated signals: 1 to the root of 2.
float Crossfader::overshoot(float gainA, float gainB) const {
    const double unrelated = gainA * gainA * measured_.a + gainB * gainB * measured_.b;
    const double shared = 2.0 * gainA * gainB * measured_.cross;
    return shared > 0 && unrelated > 0 ? static_cast<float>(std::sqrt(1 + std::min(shared / unrelated, 1.0))) : 1;
}

void Crossfader::setTargets() {
    const float heard = bypass_ ? 0 : 1;
    const float crossfade = crossfade_;
    const std::array shares{1 - crossfade, crossfade};
    std::array<float, 2> wetGains{};
    for (const int deck : {0, 1})
        wetGains[deck] = heard * trims_[deck] * std::sin(shares[deck] * std::numbers::pi_v<float> / 2);
    for (const int deck : {0, 1}) {
        wetGains_[deck].setTarget(wetGains[deck] / overshoot(wetGains[0], wetGains[1]));
        dryGains_[deck].setTarget(heard * trims_[deck] * shares[deck]);
    }
    bypassGain_.setTarget(1 - heard);
}

void Crossfader::addTo(Position position, ConstStereoView input, const std::array<ConstStereoView, 2>& dry,
                       const std::array<ConstStereoView, 2>& wet, StereoView out) {
    for (int at = 0; at < out.frames;) {
        const int frames = std::min(out.frames - at, stepFrames - static_cast<int>((position + at) % stepFrames));
        setTargets();
        for (const int deck : {0, 1})
            if (wet[deck].frames > 0) {
                wetGains_[deck].addTo(wet[deck].slice(at, frames), out.from(at));
                dryGains_[deck].addTo(dry[deck].slice(at, frames), out.from(at));
            }
        bypassGain_.addTo(input.slice(at, frames), out.from(at));
        if (wet[0].frames > 0 && wet[1].frames > 0)
            measure(position + at, wet[0].slice(at, frames), wet[1].slice(at, frames));
        at += frames;
    }
}

} // namespace spectrail
