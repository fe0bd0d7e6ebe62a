#include "cpu-fallback/Envelopes.h"

#include "engine/mix/MixKernels.h"
#include "engine/tail/ScalarBins.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace spectrail::cpu {
namespace {

/// A transpose of -24 semitones reads four tiles for one.
constexpr int mostSourceBins = 4 * paddedTileBins + 2 * binPadding;

/// The magnitudes that transpose and shift bring to `tile`.
BinRange sourceOf(BinRange tile, const TailCoefficients& voice, int bins) {
    const auto stretched = [&](int bin, int margin) {
        const std::int64_t shifted = std::clamp(bin - voice.shiftBins, 0, bins);
        return static_cast<int>(
            std::clamp<std::int64_t>(shifted * voice.transposeStep / transposeUnit + margin, 0, bins - 1));
    };
    const int first = stretched(tile.first, -binPadding) / binPadding * binPadding;
    return {first, std::min(stretched(tile.end + binPadding, binPadding) + 1, first + mostSourceBins)};
}

} // namespace

Envelopes::Envelopes(const GroupShape& shape)
    : geometry_(shape.geometry()), lineRadius_(shape.lineRadius()), values_(shape.bins() + 2 * binPadding),
      betas_(shape.bins() + binPadding) {}

void Envelopes::set(const TailSettings& settings) {
    const TailCoefficients& next = settings.coefficients;
    const TailCoefficients& former = coefficients();
    const bool flat = next.follower == Follower::Hold || (next.tilt == 0 && !settings.curve);
    betasAreStale_ =
        !flat && (betasAreStale_ || settings.curve != settings_.curve || next.follower != former.follower ||
                  next.fallPerHop != former.fallPerHop || next.tilt != former.tilt);
    flatBeta_ = flat ? scalar::releaseOf(next, 0, 1) : -1;
    settings_ = settings;
}

void Envelopes::slide(Position end) {
    const int distance = geometry_.driftAt(end, coefficients().driftBins);
    const int count = geometry_.bins();
    const int gap = std::min(std::abs(distance), count);
    for (float* bins : {values_.view().left, values_.view().right})
        if (distance > 0)
            std::fill(bins, std::copy_backward(bins, bins + count - gap, bins + count), 0.0F);
        else if (distance < 0)
            std::fill_n(std::copy(bins + gap, bins + count, bins), gap, 0.0F);
}

void Envelopes::follow(BinRange tile, Analyser& analyser, int hop, ConstStereoView heard, bool last) {
    const TailCoefficients& voice = coefficients();
    if (onlyBandCounts() && tile.first > voice.lastBin)
        return;
    StereoArray<paddedTileBins> moved;
    if (!voice.listening) {
        heard = {};
    } else if (analyser.hears(hop) && (voice.transposeStep != transposeUnit || voice.shiftBins != 0)) {
        StereoArray<mostSourceBins + 2 * binPadding> scratch;
        const BinRange source = sourceOf(tile, voice, geometry_.bins());
        const ConstStereoView part = analyser.magnitudes(hop, source, scratch.first(source.count()));
        heard = moved.first(tile.count());
        moveBins(voice.transposeStep, voice.shiftBins, part.slice(-source.first, geometry_.bins()), tile,
                 moved.first(tile.count()));
    }

    float* betas = flatBeta_ < 0 ? betas_.data() + tile.first : nullptr;
    if (betasAreStale_ && hop == 0)
        designRelease(settings_, tile, betas);
    const float peak = followBins(voice, heard, betas, values_.view().slice(tile.first, tile.count()), flatBeta_);
    if (last && peak > 0 && !rings_.load(std::memory_order_relaxed))
        rings_.store(true, std::memory_order_relaxed);
}

BinRange Envelopes::soundingPartOf(BinRange tile) const {
    const TailCoefficients& voice = coefficients();
    if (voice.gain == 0 || (voice.keys && settings_.chord.count == 0))
        return {};
    return {std::max(tile.first, voice.firstBin / binPadding * binPadding), std::min(tile.end, voice.lastBin + 1)};
}

void Envelopes::play(BinRange tile, ConstStereoView envelopes, PlayedTile& played) const {
    if (const BinRange band = soundingPartOf(tile); band.count() > 0)
        played.compute(settings_, lineRadius_, envelopes, band);
}

bool Envelopes::canUseCopies() const {
    const TailCoefficients& voice = coefficients();
    const bool movesBins =
        voice.keys || voice.pitchStep != transposeUnit || voice.transposeStep != transposeUnit || voice.shiftBins != 0;
    return voice.purity > 0 && !movesBins && !voice.standsStill() && !betasAreStale_ && !onlyBandCounts();
}

void Envelopes::beginCopies() {
    if (nextValues_.frames() == 0)
        nextValues_ = StereoBuffer(values_.frames());
}

void Envelopes::copyOut(BinRange tile, StereoView own) const {
    const BinRange wide = withMargins(tile);
    copy(values_.view().slice(wide.first, wide.count() + binPadding), own);
}

void Envelopes::playCopy(BinRange tile, ConstStereoView heard, StereoView own, PlayedTile* played) {
    const BinRange wide = withMargins(tile);
    followBins(coefficients(), coefficients().listening ? heard : ConstStereoView{},
               flatBeta_ < 0 ? betas_.data() + wide.first : nullptr, own.first(wide.count()), flatBeta_);
    if (played != nullptr)
        play(tile, own.slice(-wide.first, geometry_.bins()), *played);
}

void Envelopes::copyBack(BinRange tile, ConstStereoView own, bool last) {
    const ConstStereoView inner = own.slice(tile.first - withMargins(tile).first, tile.count());
    copy(inner, nextValues_.view().from(tile.first));
    if (last && !rings_.load(std::memory_order_relaxed) && peakOf(inner) > 0)
        rings_.store(true, std::memory_order_relaxed);
}

void Envelopes::addTo(BinRange tile, const PlayedTile& played, Position end, const float* blend, SharedNoise* noise,
                      const StereoBins& spectra, bool first) const {
    const TailCoefficients& voice = coefficients();
    const BinRange band = soundingPartOf(tile);
    if (first && band.count() != tile.count())
        for (const SplitBins& bins : spectra)
            clear({bins.re, bins.im, tile.count()});
    if (band.count() <= 0)
        return;
    const StereoBins to{spectra[0].from(band.first - tile.first), spectra[1].from(band.first - tile.first)};
    const CarrierRecipe recipe = carrierRecipe(voice, geometry_, end, blend, voice.gain);
    if (noise == nullptr) {
        addCarrier(recipe, band.first, played.noise(), to, first, nullptr, nullptr);
    } else {
        const std::int64_t now = geometry_.noiseBlock(end);
        if (now > noise->now + 1)
            drawNoise(recipe, recipe.now, band, noise->blocks[now & 1]);
        if (now > noise->now)
            drawNoise(recipe, recipe.next, band, noise->blocks[~now & 1]);
        noise->now = now;
        addCarrier(recipe, band.first, played.noise(), to, first, noise->blocks[now & 1], noise->blocks[~now & 1]);
    }
    played.addLinesTo(to);
}

void Envelopes::endPass() {
    asleep_ = !rings_.exchange(false);
    betasAreStale_ = false;
}

float Envelopes::energyInBand() const {
    const int first = coefficients().firstBin;
    const int count = coefficients().lastBin + 1 - first;
    if (asleep_ || count <= 0)
        return 0;
    return sumOfSquares(values().left + first, count) + sumOfSquares(values().right + first, count);
}

void Envelopes::resetToSilence() {
    clear(values_.view());
    asleep_ = true;
}

void Envelopes::restore(ConstStereoView values) {
    copy(values, values_.view());
    asleep_ = false;
}

void Envelopes::moveStateFrom(Envelopes& former) {
    std::swap(values_, former.values_);
    asleep_ = former.asleep_;
}

} // namespace spectrail::cpu
