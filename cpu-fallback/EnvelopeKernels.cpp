#include "cpu-fallback/Kernels.h"

#include <algorithm>
#include <cstdint>
#include <span>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cpu-fallback/EnvelopeKernels.cpp"
#include <hwy/foreach_target.h> // compiles this file again for each instruction set

#include "cpu-fallback/SimdBins.h"

HWY_BEFORE_NAMESPACE();
namespace spectrail::cpu::HWY_NAMESPACE {

template <class Values>
HWY_INLINE void moveFrom(std::int64_t step, int shiftBins, ConstStereoView from, BinRange range, StereoView to) {
    const Bits steps = hn::Iota(du, 0);
    for (int bin = range.first; bin < range.end; bin += lanes) {
        const StereoBin value =
            moved(step, shiftBins, Values{from.left}, Values{from.right}, from.frames, bits(bin) + steps);
        hn::Store(value.left, d, to.left + bin - range.first);
        hn::Store(value.right, d, to.right + bin - range.first);
    }
}

void moveBinsSimd(std::int64_t step, int shiftBins, ConstStereoView from, BinRange range, StereoView to) {
    if (step <= 2 * transposeUnit)
        moveFrom<NearbyValues>(step, shiftBins, from, range, to);
    else
        moveFrom<const float*>(step, shiftBins, from, range, to);
}

void designReleaseSimd(const TailVoice& voice, BinRange range, float* release) {
    const TailExtras extras = voice.extras;
    const Follower follower = voice.coefficients.follower;
    const float* curve = voice.curve ? voice.curve->data() : nullptr;
    const Bits steps = hn::Iota(du, 0);
    for (int bin = range.first; bin < range.end; bin += lanes)
        hn::Store(releaseOf(follower, extras, bits(bin) + steps, curve == nullptr ? real(1) : hn::Load(d, curve + bin)),
                  d, release + bin - range.first);
}

HWY_INLINE float followEach(const TailCoefficients& voice, ConstStereoView magnitudes, const float* release,
                            StereoView envelope, float flatRelease) {
    const bool silent = magnitudes.left == nullptr;
    Real peak = hn::Zero(d);
    for (int bin = 0; bin < envelope.frames; bin += lanes) {
        const StereoBin previous{hn::Load(d, envelope.left + bin), hn::Load(d, envelope.right + bin)};
        const StereoBin magnitude =
            silent ? StereoBin{hn::Zero(d), hn::Zero(d)}
                   : StereoBin{hn::Load(d, magnitudes.left + bin), hn::Load(d, magnitudes.right + bin)};
        const StereoBin next = nextEnvelope(voice, previous, magnitude,
                                            release == nullptr ? real(flatRelease) : hn::Load(d, release + bin));
        hn::Store(next.left, d, envelope.left + bin);
        hn::Store(next.right, d, envelope.right + bin);
        peak = hn::Max(peak, hn::Max(next.left, next.right));
    }
    return hn::GetLane(hn::MaxOfLanes(d, peak));
}

float followEnvelopesSimd(const TailCoefficients& coefficients, ConstStereoView magnitudes, const float* release,
                          StereoView envelope, float flatRelease) {
    TailCoefficients voice = coefficients; // a copy cannot alias the envelopes, so it stays in registers
    if (magnitudes.left == nullptr)
        voice.color = 1;
    // Told the usual case as constants, the compiler takes its branches out of the loop.
    if (voice.follower == Follower::Exponential && voice.color == 1 && !voice.link)
        return followEach({.attack = voice.attack}, magnitudes, release, envelope, flatRelease);
    return followEach(voice, magnitudes, release, envelope, flatRelease);
}

HWY_INLINE void accumulate(ComplexBin value, Real factor, SplitBins bins, int bin) {
    hn::Store(hn::MulAdd(value.re, factor, hn::Load(d, bins.re + bin)), d, bins.re + bin);
    hn::Store(hn::MulAdd(value.im, factor, hn::Load(d, bins.im + bin)), d, bins.im + bin);
}

HWY_INLINE void fetchAhead(const float* one, const float* other) {
    __builtin_prefetch(one + tileBins, 1, 2);
    __builtin_prefetch(other + tileBins, 1, 2);
}

void addCarrierSimd(const CarrierRecipe& sharedRecipe, int firstBin, ConstStereoView envelope, SplitBins left,
                    SplitBins right) {
    const CarrierRecipe recipe = sharedRecipe;
    const auto envelopeAt = [&](int bin) HWY_ATTR {
        return StereoBin{hn::Load(d, envelope.left + bin - firstBin), hn::Load(d, envelope.right + bin - firstBin)};
    };
    const auto lowest = static_cast<int>(recipe.firstBin);
    const int end = std::min(firstBin + envelope.frames, static_cast<int>(recipe.lastBin) + 1);
    // Vectors inside the band and away from both ends of the spectrum need no masks.
    const int plainFrom = recipe.imaginary == 1 ? std::max(lowest, 1) : end;
    const int plainEnd = std::min(end, static_cast<int>(recipe.nyquistBin));

    for (int bin = std::max(firstBin, lowest / lanes * lanes); bin < end;) {
        Bits index = hn::Iota(du, bin);
        if (bin < plainFrom || bin + lanes > plainEnd) {
            const StereoComplexBin shaped = shapedCarrier(recipe, index, envelopeAt(bin));
            accumulate(shaped.left, real(1), left, bin);
            accumulate(shaped.right, real(1), right, bin);
            bin += lanes;
            continue;
        }
        for (; bin + lanes <= plainEnd; bin += lanes, index = index + bits(lanes)) {
            if (bin % binPadding == 0) { // this loop is all arithmetic, so it has time to fetch the next tile
                fetchAhead(envelope.left + (bin - firstBin), envelope.right + (bin - firstBin));
                fetchAhead(left.re + bin, left.im + bin);
                fetchAhead(right.re + bin, right.im + bin);
            }
            const StereoComplexBin wave = carrier(recipe, index);
            const StereoBin level = envelopeAt(bin);
            accumulate(wave.left, level.left, left, bin);
            accumulate(wave.right, level.right, right, bin);
        }
    }
}

float sumOfSquaresSimd(const float* values, int count) {
    Real sums = hn::Zero(d);
    int at = 0;
    for (; at + lanes <= count; at += lanes)
        sums = hn::MulAdd(hn::LoadU(d, values + at), hn::LoadU(d, values + at), sums);
    float sum = hn::GetLane(hn::SumOfLanes(d, sums));
    for (; at < count; ++at)
        sum += values[at] * values[at];
    return sum;
}

void raiseToSimd(const float* values, float* peaks, int bins) {
    for (int bin = 0; bin < bins; bin += lanes)
        hn::Store(hn::Max(hn::Load(d, values + bin), hn::Load(d, peaks + bin)), d, peaks + bin);
}

} // namespace spectrail::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace spectrail::cpu {

HWY_EXPORT(moveBinsSimd);
HWY_EXPORT(designReleaseSimd);
HWY_EXPORT(followEnvelopesSimd);
HWY_EXPORT(addCarrierSimd);
HWY_EXPORT(sumOfSquaresSimd);
HWY_EXPORT(raiseToSimd);

void moveBins(std::int64_t step, int shiftBins, ConstStereoView from, BinRange range, StereoView to) {
    HWY_DYNAMIC_DISPATCH(moveBinsSimd)(step, shiftBins, from, range, to);
}

void designRelease(const TailVoice& voice, BinRange range, float* release) {
    HWY_DYNAMIC_DISPATCH(designReleaseSimd)(voice, range, release);
}

float followEnvelopes(const TailCoefficients& voice, ConstStereoView magnitudes, const float* release,
                      StereoView envelope, float flatRelease) {
    return HWY_DYNAMIC_DISPATCH(followEnvelopesSimd)(voice, magnitudes, release, envelope, flatRelease);
}

void addCarrier(const CarrierRecipe& recipe, int firstBin, ConstStereoView envelope, SplitBins left, SplitBins right) {
    HWY_DYNAMIC_DISPATCH(addCarrierSimd)(recipe, firstBin, envelope, left, right);
}

float sumOfSquares(const float* values, int count) {
    return HWY_DYNAMIC_DISPATCH(sumOfSquaresSimd)(values, count);
}

void raiseTo(const float* values, float* peaks, int bins) {
    HWY_DYNAMIC_DISPATCH(raiseToSimd)(values, peaks, bins);
}

void writeCarrier(const CarrierRecipe& recipe, ConstStereoView envelope, SplitBins left, SplitBins right) {
    for (float* part : {left.re, left.im, right.re, right.im})
        std::fill_n(part, envelope.frames, 0.0F);
    addCarrier(recipe, 0, envelope, left, right);
}

void reduceToRows(const float* bins, std::span<const RowBins> rowBins, std::span<float> rows) {
    std::ranges::transform(rowBins, rows.begin(), [&](RowBins row) {
        return row.first < row.end ? *std::max_element(bins + row.first, bins + row.end) : 0.0F;
    });
}

} // namespace spectrail::cpu
#endif
