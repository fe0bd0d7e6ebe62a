#include "cpu-fallback/CpuVoice.h"

#include "engine/tail/ScalarBins.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace spectrail::cpu {
namespace {

/// A voice whose envelopes have all fallen below this (-240 dB) sleeps until there is input again.
constexpr float sleepBelow = 1e-12F;

/// bins[k] = bins[k - distance], with zeros where that is out of range.
void slide(float* bins, int count, int distance) {
    const int gap = std::min(std::abs(distance), count);
    if (distance > 0) {
        std::copy_backward(bins, bins + count - gap, bins + count);
        std::fill_n(bins, gap, 0.0F);
    } else {
        std::copy(bins + gap, bins + count, bins);
        std::fill_n(bins + count - gap, gap, 0.0F);
    }
}

} // namespace

CpuVoice::CpuVoice(BlockGeometry geometry) : geometry_(geometry), envelope_(geometry.bins() + 2 * binPadding) {}

void CpuVoice::set(const TailVoice& settings) {
    settings_ = settings;
    const bool flat = settings.extras.tilt == 0 && !settings.curve;
    flatRelease_ = flat ? scalar::releaseOf(settings.coefficients.follower, settings.extras, 0, 1) : 0;
}

bool CpuVoice::beginHop(Position end, ConstStereoView magnitudes, const float* blend) {
    const TailCoefficients& coefficients = settings_.coefficients;
    const TailExtras& extras = settings_.extras;
    magnitudes_ = coefficients.listening ? magnitudes : ConstStereoView{};
    if (asleep_ && magnitudes_.frames == 0)
        return false;
    rings_.store(magnitudes_.frames > 0, std::memory_order_relaxed);
    recipe_ = carrierRecipe(coefficients, geometry_, end, blend, extras.sum == TailExtras::ownOutput ? 1 : extras.gain);
    if (const int drift = geometry_.driftAt(end, coefficients.driftBins) + extras.driftPerHop; drift != 0)
        for (const int channel : {0, 1})
            slide(envelope_.view().channel(channel), geometry_.bins(), drift);
    return true;
}

void CpuVoice::follow(BinRange tile) {
    const TailCoefficients& coefficients = settings_.coefficients;
    const int count = tile.end - tile.first;
    StereoArray<tileBins> moved;
    ConstStereoView heard;
    if (magnitudes_.frames > 0 && (coefficients.transposeStep != transposeUnit || coefficients.shiftBins != 0)) {
        moveBins(coefficients.transposeStep, coefficients.shiftBins, magnitudes_, tile, moved.first(count));
        heard = moved.first(count);
    } else if (magnitudes_.frames > 0) {
        heard = magnitudes_.slice(tile.first, count);
    }

    alignas(64) float designed[tileBins];
    const float* release = nullptr;
    if (settings_.extras.fallPerHop == 0) {
        release = settings_.release->data() + tile.first;
    } else if (flatRelease_ == 0 && coefficients.follower != Follower::Hold) {
        designRelease(settings_, tile, designed);
        release = designed;
    }

    const float peak =
        followEnvelopes(coefficients, heard, release, envelope_.view().slice(tile.first, count), flatRelease_);
    if (peak >= sleepBelow && !rings_.load(std::memory_order_relaxed))
        rings_.store(true, std::memory_order_relaxed);
}

void CpuVoice::addTo(BinRange tile, SplitBins left, SplitBins right) const {
    const TailCoefficients& coefficients = settings_.coefficients;
    const BinRange band{std::max(tile.first, coefficients.firstBin / binPadding * binPadding),
                        std::min(tile.end, coefficients.lastBin + 1)};
    const int count = band.end - band.first;
    if (count <= 0 || (recipe_.mid == 0 && recipe_.side == 0))
        return;
    StereoArray<tileBins> pitched;
    if (isPitched())
        moveBins(settings_.extras.pitchStep, 0, envelope(), band, pitched.first(count));
    addCarrier(recipe_, band.first, isPitched() ? pitched.first(count) : envelope().slice(band.first, count), left,
               right);
}

void CpuVoice::endHop() {
    asleep_ = false;
    if (!rings_.load(std::memory_order_relaxed))
        sleep();
}

void CpuVoice::sleep() {
    asleep_ = true;
    clear(envelope_.view());
}

float CpuVoice::energyInBand() const {
    const int first = settings_.coefficients.firstBin;
    const int count = settings_.coefficients.lastBin + 1 - first;
    if (asleep_ || count <= 0)
        return 0;
    return sumOfSquares(envelope().left + first, count) + sumOfSquares(envelope().right + first, count);
}

void CpuVoice::restore(ConstStereoView envelope) {
    copy(envelope, envelope_.view());
    asleep_ = false;
}

void CpuVoice::swapEnvelopes(CpuVoice& other) {
    std::swap(envelope_, other.envelope_);
    std::swap(asleep_, other.asleep_);
}

} // namespace spectrail::cpu
