#include "engine/compat/TailVoice.h"

#include "engine/base/Error.h"
#include "engine/compat/TailDesign.h"
#include "engine/tail/ScalarBins.h"

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>
#include <vector>

namespace spectrail {
namespace {

/// The decay curve under which a fall of 1 gives these betas.
std::shared_ptr<const Floats> curveGiving(Floats values, Follower follower) {
    for (float& value : values)
        value = 1 / std::clamp(follower == Follower::Arithmetic ? value : -std::log1p(-std::min(value, 1.0F)), 1e-30F,
                               1e30F);
    return std::make_shared<const Floats>(std::move(values));
}

TailSettings presentForm(const TailVoice& voice, BlockGeometry geometry) {
    const TailExtras& extras = voice.extras;
    const bool tabled = extras.fallPerHop == 0 && voice.release;
    TailSettings settings{voice.coefficients,
                          tabled ? curveGiving(*voice.release, voice.coefficients.follower) : voice.curve};
    TailCoefficients& to = settings.coefficients;
    to.driftBins += extras.driftPerHop * geometry.hopsPerNoise();
    to.pitchStep = extras.pitchStep;
    to.fallPerHop = tabled ? 1 : extras.fallPerHop;
    to.tilt = tabled ? 0 : extras.tilt;
    to.pivotBin = extras.pivotBin;
    to.sum = extras.sum;
    to.gain = extras.sum == TailExtras::ownOutput ? 1 : extras.gain;
    return settings;
}

} // namespace

TailVoice releasedForm(const TailSettings& settings) {
    const TailCoefficients& from = settings.coefficients;
    return {from,
            nullptr,
            {from.pitchStep, from.fallPerHop, from.tilt, from.pivotBin, 0, from.sum, from.gain},
            settings.curve};
}

std::shared_ptr<const Floats> betasOf(const TailSettings& settings, int bins) {
    auto betas = std::make_shared<Floats>(bins + binPadding);
    for (int bin = 0; bin < bins; ++bin)
        (*betas)[bin] = scalar::releaseOf(settings.coefficients, bin, settings.curve ? (*settings.curve)[bin] : 1);
    return betas;
}

void moveTail(TailVoice& tail, const VoiceParameters& designed, const ControlValues& values, int sampleRate) {
    TailVoice moved = releasedForm({coefficientsOf(designed, values, sampleRate), tail.curve});
    moved.release = tail.release;
    moved.coefficients.driftBins = tail.coefficients.driftBins;
    moved.extras.driftPerHop = tail.extras.driftPerHop;
    moved.extras.sum = tail.extras.sum;
    moved.extras.gain = tail.extras.gain;
    tail = moved;
}

TailVoice TailDesigner::design(const VoiceParameters& voice) {
    const TailSettings settings = settingsOf(voice);
    TailVoice tail = releasedForm(settings);
    tail.release = betasOf(settings, voice.size / 2 + 1);
    return tail;
}

void TailProcessor::setVoices(std::span<const TailVoice> voices) {
    std::vector<TailSettings> tails;
    for (const TailVoice& voice : voices)
        tails.push_back(presentForm(voice, shape_.geometry()));
    setTails(tails);
}

void TailProcessor::setTails(std::span<const TailSettings> /*tails*/) {
    throw Error("This processor was written for a release. Make it with processorOn.");
}

} // namespace spectrail
