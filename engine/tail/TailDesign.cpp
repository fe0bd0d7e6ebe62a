#include "engine/tail/TailDesign.h"

#include "engine/model/Parameter.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <numbers>

namespace spectrail {
namespace {

const double tiltPivotHz = std::sqrt(20.0 * 20'000.0);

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

bool curveAlike(const VoiceParameters& a, const VoiceParameters& b) {
    return a.size == b.size && a.decayCurve == b.decayCurve;
}

std::int64_t stepFor(double semitones) {
    return std::llround(static_cast<double>(transposeUnit) * std::exp2(-semitones / 12));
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
    return std::clamp(hz > 0 ? 1 - tilt * (2.0 / 3.0) * std::log10(hz / tiltPivotHz) : 1 + tilt, 0.0, 2.0);
}

double decaySecondsAt(const VoiceParameters& voice, double hz) {
    return voice.decayMs / 1000 * tiltFactor(voice.tilt, hz) * curveFactor(voice.decayCurve, hz);
}

void moveTail(TailVoice& tail, const VoiceParameters& designed, const ControlValues& values, int sampleRate) {
    const double hopSeconds = static_cast<double>(designed.hopSamples()) / sampleRate;
    const auto binAt = [&](double hz) { return static_cast<std::int32_t>(hz * designed.size / sampleRate); };
    const bool frozen = values[Control::Freeze] >= 0.5;
    const bool exponential = designed.mode == FollowerMode::Exponential;

    TailCoefficients& coefficients = tail.coefficients;
    coefficients.transposeStep = stepFor(values[Control::Transpose]);
    coefficients.follower = frozen ? Follower::Hold : (exponential ? Follower::Exponential : Follower::Arithmetic);
    coefficients.attack = static_cast<float>(onePole(hopSeconds, values[Control::Attack] / 1000));
    coefficients.color = static_cast<float>(values[Control::Color]);
    coefficients.shiftBins = static_cast<std::int32_t>(std::lround(values[Control::Shift]));
    coefficients.firstBin = binAt(values[Control::LowCut]);
    coefficients.lastBin = std::min(binAt(values[Control::HighCut]), designed.size / 2);
    coefficients.mid = static_cast<float>(std::min(1.0, 2 - values[Control::Width]));
    coefficients.side = static_cast<float>(std::min(1.0, values[Control::Width]));
    coefficients.listening = !frozen || values[Control::Gate] < 0.5;

    const double decayMs = values[Control::Decay] * values[Control::DecayScale];
    const double tilt = values[Control::Tilt];
    const bool flat = tilt == 0 && !tail.curve;
    const bool tableServes = !flat && decayMs == designed.decayMs && tilt == designed.tilt;
    const double fallPerDecay = exponential ? 3 * std::numbers::ln10 : 4;
    tail.extras.fallPerHop = tableServes ? 0 : static_cast<float>(fallPerDecay * hopSeconds * 1000 / decayMs);
    tail.extras.tilt = static_cast<float>(tilt);
    tail.extras.pivotBin = static_cast<float>(tiltPivotHz * designed.size / sampleRate);
    tail.extras.pitchStep = stepFor(values[Control::Pitch] + values[Control::PitchOffset]);
}

template <class Alike, class ValueAt>
std::shared_ptr<const Floats> TailDesigner::table(std::vector<Table>& known, const VoiceParameters& voice,
                                                  const Alike& alike, const ValueAt& valueAt) const {
    std::erase_if(known, [](const Table& table) { return table.values.expired(); });
    for (const Table& table : known)
        if (alike(table.madeFor, voice))
            if (auto values = table.values.lock())
                return values;

    const int bins = voice.size / 2 + 1;
    auto values = std::make_shared<Floats>(bins + binPadding);
    if (voice.tilt == 0 && voice.decayCurve.empty())
        std::fill_n(values->begin(), bins, valueAt(0));
    else
        for (int bin = 0; bin < bins; ++bin)
            (*values)[bin] = valueAt(static_cast<double>(bin) * sampleRate_ / voice.size);
    known.push_back({voice, values});
    return values;
}

TailVoice TailDesigner::design(const VoiceParameters& voice) {
    const double hopSeconds = static_cast<double>(voice.hopSamples()) / sampleRate_;
    TailVoice tail{{.seed = voice.seed,
                    .driftBins = voice.driftBins,
                    .imaginary = voice.carrier == Carrier::Complex ? 1.0F : 0.0F,
                    .link = voice.link},
                   table(releases_, voice, decayAlike, [&](double hz) { return releaseAt(voice, hopSeconds, hz); })};
    if (!voice.decayCurve.empty())
        tail.curve = table(curves_, voice, curveAlike,
                           [&](double hz) { return static_cast<float>(curveFactor(voice.decayCurve, hz)); });
    moveTail(tail, voice, controlValues({.voices = {Voice{voice}}}, 0), sampleRate_);
    return tail;
}

} // namespace spectrail
