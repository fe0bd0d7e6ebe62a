#include "engine/tail/TailDesign.h"

#include <cmath>
#include <limits>
#include <numbers>

namespace spectrail {
namespace {

/// The one-pole coefficient that covers 60 dB of the way in `seconds`.
double onePole(double hopSeconds, double seconds) {
    return seconds > 0 ? -std::expm1(-3 * std::numbers::ln10 * hopSeconds / seconds) : 1;
}

float releaseAt(const VoiceParameters& voice, double hopSeconds, double hz) {
    const double seconds = decaySecondsAt(voice, hz);
    if (voice.mode == FollowerMode::Exponential)
        return static_cast<float>(onePole(hopSeconds, seconds));
    return seconds > 0 ? static_cast<float>(4 * hopSeconds / seconds) : std::numeric_limits<float>::max();
}

bool decayAlike(const VoiceParameters& a, const VoiceParameters& b) {
    return a.size == b.size && a.hopSamples() == b.hopSamples() && a.mode == b.mode && a.decayMs == b.decayMs &&
           a.tilt == b.tilt && a.decayCurve == b.decayCurve;
}

Follower followerOf(const VoiceParameters& voice) {
    if (voice.freeze)
        return Follower::Hold;
    return voice.mode == FollowerMode::Exponential ? Follower::Exponential : Follower::Arithmetic;
}

} // namespace

double curveFactor(const DecayCurve& curve, double hz) {
    if (curve.empty())
        return 1;
    const auto above = std::ranges::upper_bound(curve, hz, {}, &DecayPoint::hz);
    if (above == curve.begin())
        return above->factor;
    const DecayPoint& below = *(above - 1);
    if (above == curve.end())
        return below.factor;
    const double along = std::log(hz / below.hz) / std::log(above->hz / below.hz);
    return below.factor * std::pow(above->factor / below.factor, along);
}

double tiltFactor(double tilt, double hz) {
    const double pivotHz = std::sqrt(20.0 * 20'000.0);
    return std::clamp(hz > 0 ? 1 - tilt * (2.0 / 3.0) * std::log10(hz / pivotHz) : 1 + tilt, 0.0, 2.0);
}

double decaySecondsAt(const VoiceParameters& voice, double hz) {
    return voice.decayMs / 1000 * tiltFactor(voice.tilt, hz) * curveFactor(voice.decayCurve, hz);
}

TailVoice TailDesigner::design(const VoiceParameters& voice) {
    const double hopSeconds = static_cast<double>(voice.hopSamples()) / sampleRate_;
    const auto binAt = [&](double hz) { return static_cast<std::int32_t>(hz * voice.size / sampleRate_); };
    const TailCoefficients coefficients{
        .seed = voice.seed,
        .transposeStep = std::llround(static_cast<double>(transposeUnit) * std::exp2(-voice.transposeSemitones / 12)),
        .follower = followerOf(voice),
        .attack = static_cast<float>(onePole(hopSeconds, voice.attackMs / 1000)),
        .color = static_cast<float>(voice.color),
        .shiftBins = voice.shiftBins,
        .driftBins = voice.driftBins,
        .firstBin = binAt(voice.lowCutHz),
        .lastBin = std::min(binAt(voice.highCutHz), voice.size / 2),
        .mid = static_cast<float>(std::min(1.0, 2 - voice.width)),
        .side = static_cast<float>(std::min(1.0, voice.width)),
        .imaginary = voice.carrier == Carrier::Complex ? 1.0F : 0.0F,
        .listening = !voice.freeze || voice.gate == Gate::Open,
        .link = voice.link,
    };
    return {coefficients, releaseTable(voice)};
}

std::shared_ptr<const Floats> TailDesigner::releaseTable(const VoiceParameters& voice) {
    std::erase_if(tables_, [](const Table& table) { return table.release.expired(); });
    for (const Table& table : tables_)
        if (decayAlike(table.madeFor, voice))
            if (auto release = table.release.lock())
                return release;

    const int bins = voice.size / 2 + 1;
    const double hopSeconds = static_cast<double>(voice.hopSamples()) / sampleRate_;
    auto release = std::make_shared<Floats>(bins + binPadding);
    if (voice.tilt == 0 && voice.decayCurve.empty())
        std::fill_n(release->begin(), bins, releaseAt(voice, hopSeconds, 0));
    else
        for (int bin = 0; bin < bins; ++bin)
            (*release)[bin] = releaseAt(voice, hopSeconds, static_cast<double>(bin) * sampleRate_ / voice.size);
    tables_.push_back({voice, release});
    return release;
}

} // namespace spectrail
