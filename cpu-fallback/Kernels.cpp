#include "cpu-fallback/Kernels.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cpu-fallback/Kernels.cpp"
#include <hwy/foreach_target.h> // compiles this file again for each instruction set

#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace spectrail::cpu::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

using RealTag = hn::CappedTag<float, binPadding>;
constexpr RealTag d;
constexpr hn::RebindToUnsigned<RealTag> du;
constexpr hn::RebindToSigned<RealTag> di;
constexpr int lanes = static_cast<int>(hn::MaxLanes(d));

// The vocabulary of BinFormulas.inc.
using Real = hn::Vec<RealTag>;
using Bits = hn::Vec<hn::RebindToUnsigned<RealTag>>;

// clang-format off
HWY_INLINE Real real(float value) { return hn::Set(d, value); }
HWY_INLINE Bits bits(std::uint32_t value) { return hn::Set(du, value); }
template <int Count> HWY_INLINE Bits shiftRight(Bits value) { return hn::ShiftRight<Count>(value); }
HWY_INLINE Real toReal(Bits value) { return hn::ConvertTo(d, hn::BitCast(di, value)); }
HWY_INLINE Bits toBits(Real value) { return hn::BitCast(du, hn::ConvertTo(di, value)); }
HWY_INLINE Real gather(const float* values, Bits index) { return hn::GatherIndex(d, values, hn::BitCast(di, index)); }
HWY_INLINE Real minimum(Real a, Real b) { return hn::Min(a, b); }
HWY_INLINE Real maximum(Real a, Real b) { return hn::Max(a, b); }
HWY_INLINE Real squareRoot(Real value) { return hn::Sqrt(value); }
HWY_INLINE Real choose(hn::Mask<RealTag> condition, Real ifTrue, Real ifFalse) { return hn::IfThenElse(condition, ifTrue, ifFalse); }
// clang-format on

HWY_INLINE Real raise(Real base, Real exponent) {
    const Real smallest = real(1e-30F);
    return hn::IfThenElseZero(base > smallest, hn::Exp(d, exponent * hn::Log(d, hn::Max(base, smallest))));
}

#define SPECTRAIL_BIN_FORMULA HWY_INLINE
#include "engine/tail/BinFormulas.inc"
#undef SPECTRAIL_BIN_FORMULA

// A real transform couples bin k with bin N/2 - k. The two passes that pack and unpack therefore walk inwards from
// both ends, with the upper vector reversed so that partners share a lane. They meet at N/4; the last step may
// overshoot, which only writes the same values again.

HWY_INLINE Real loadDownFrom(const float* top) {
    return hn::Reverse(d, hn::LoadU(d, top - (lanes - 1)));
}

HWY_INLINE Real magnitudeOf(Real re, Real im) {
    return hn::Sqrt(hn::MulAdd(re, re, im * im)) * real(0.5F);
}

HWY_INLINE void pack(ComplexBin low, ComplexBin high, Real cosine, Real sine, float* lowOut, float* highOut) {
    const ComplexBin even{low.re + high.re, low.im - high.im};
    const ComplexBin difference{low.re - high.re, low.im + high.im};
    const ComplexBin odd{difference.re * cosine - difference.im * sine, difference.re * sine + difference.im * cosine};
    hn::StoreInterleaved2(even.re - odd.im, even.im + odd.re, d, lowOut);
    hn::StoreInterleaved2(hn::Reverse(d, even.re + odd.im), hn::Reverse(d, odd.re - even.im), d, highOut);
}

const char* instructionSetSimd() {
    return HWY_TARGET == HWY_AVX3 ? "AVX-512" : hwy::TargetName(HWY_TARGET);
}

void multiplySimd(const float* a, const float* b, float* product, int count) {
    for (int i = 0; i < count; i += lanes)
        hn::StoreU(hn::LoadU(d, a + i) * hn::LoadU(d, b + i), d, product + i);
}

void unpackMagnitudesSimd(const Twiddles& twiddles, const float* packed, float* magnitudes) {
    const std::ptrdiff_t half = twiddles.size / 2;
    const float* cosines = twiddles.cosines.data();
    const float* sines = twiddles.sines.data();
    for (std::ptrdiff_t bin = 0; bin <= half / 2; bin += lanes) {
        const std::ptrdiff_t partner = half - bin - (lanes - 1);
        ComplexBin low;
        ComplexBin high;
        hn::LoadInterleaved2(d, packed + 2 * bin, low.re, low.im);
        hn::LoadInterleaved2(d, packed + 2 * partner, high.re, high.im);
        high = {hn::Reverse(d, high.re), hn::Reverse(d, high.im)};

        const Real cosine = hn::Load(d, cosines + bin);
        const Real sine = hn::Load(d, sines + bin);
        const ComplexBin even{low.re + high.re, low.im - high.im};
        const ComplexBin odd{low.im + high.im, high.re - low.re};
        const ComplexBin turned{odd.re * cosine + odd.im * sine, odd.im * cosine - odd.re * sine};
        hn::StoreU(magnitudeOf(even.re + turned.re, even.im + turned.im), d, magnitudes + bin);
        hn::StoreU(hn::Reverse(d, magnitudeOf(even.re - turned.re, even.im - turned.im)), d, magnitudes + partner);
    }
}

void moveMagnitudesSimd(const TailCoefficients& coefficients, const float* magnitudes, float* moved, int bins) {
    const TailCoefficients voice = coefficients;
    for (int bin = 0; bin < bins; bin += lanes)
        hn::Store(movedMagnitude(voice, magnitudes, bins, hn::Iota(du, bin)), d, moved + bin);
}

float followEnvelopesSimd(const TailCoefficients& coefficients, ConstStereoView magnitudes, const float* release,
                          StereoView envelope) {
    TailCoefficients voice = coefficients; // a copy cannot alias the envelopes, so it stays in registers
    const bool silent = magnitudes.left == nullptr;
    if (silent)
        voice.color = 1;
    Real peak = hn::Zero(d);
    for (int bin = 0; bin < envelope.frames; bin += lanes) {
        const StereoBin previous{hn::Load(d, envelope.left + bin), hn::Load(d, envelope.right + bin)};
        const StereoBin magnitude =
            silent ? StereoBin{hn::Zero(d), hn::Zero(d)}
                   : StereoBin{hn::Load(d, magnitudes.left + bin), hn::Load(d, magnitudes.right + bin)};
        const StereoBin next = nextEnvelope(voice, previous, magnitude, hn::Load(d, release + bin));
        hn::Store(next.left, d, envelope.left + bin);
        hn::Store(next.right, d, envelope.right + bin);
        peak = hn::Max(peak, hn::Max(next.left, next.right));
    }
    return hn::GetLane(hn::MaxOfLanes(d, peak));
}

void packCarrierSimd(const CarrierRecipe& sharedRecipe, const Twiddles& twiddles, ConstStereoView envelope,
                     float* packedLeft, float* packedRight) {
    const CarrierRecipe recipe = sharedRecipe;
    const int half = twiddles.size / 2;
    const float* cosines = twiddles.cosines.data();
    const float* sines = twiddles.sines.data();
    const Bits steps = hn::Iota(du, 0);
    for (int bin = 0; bin <= half / 2; bin += lanes) {
        const int top = half - bin;
        const StereoComplexBin low = shapedCarrier(
            recipe, bits(bin) + steps, {hn::Load(d, envelope.left + bin), hn::Load(d, envelope.right + bin)});
        const StereoComplexBin high = shapedCarrier(
            recipe, bits(top) - steps, {loadDownFrom(envelope.left + top), loadDownFrom(envelope.right + top)});
        const Real cosine = hn::Load(d, cosines + bin);
        const Real sine = hn::Load(d, sines + bin);
        const int lowAt = 2 * bin;
        const int highAt = 2 * (top - (lanes - 1));
        pack(low.left, high.left, cosine, sine, packedLeft + lowAt, packedLeft + highAt);
        pack(low.right, high.right, cosine, sine, packedRight + lowAt, packedRight + highAt);
    }
}

void writeCarrierSimd(const CarrierRecipe& sharedRecipe, ConstStereoView envelope, SplitBins left, SplitBins right) {
    const CarrierRecipe recipe = sharedRecipe;
    const Bits steps = hn::Iota(du, 0);
    for (int bin = 0; bin < envelope.frames; bin += lanes) {
        const StereoComplexBin carrier = shapedCarrier(
            recipe, bits(bin) + steps, {hn::Load(d, envelope.left + bin), hn::Load(d, envelope.right + bin)});
        hn::Store(carrier.left.re, d, left.re + bin);
        hn::Store(carrier.left.im, d, left.im + bin);
        hn::Store(carrier.right.re, d, right.re + bin);
        hn::Store(carrier.right.im, d, right.im + bin);
    }
}

void thinSpectrumSimd(SplitBins bins, SplitBins taps, int tapCount, int step, float* thinned, int count) {
    for (; count > 0; --count, bins.re += step, bins.im += step, thinned += 2) {
        ComplexBin byRe{hn::Zero(d), hn::Zero(d)}; // the bins times each part of the taps
        ComplexBin byIm = byRe;
        for (int tap = 0; tap < tapCount; tap += lanes) {
            const ComplexBin bin{hn::LoadU(d, bins.re + tap), hn::LoadU(d, bins.im + tap)};
            const ComplexBin weight{hn::LoadU(d, taps.re + tap), hn::LoadU(d, taps.im + tap)};
            byRe = {hn::MulAdd(bin.re, weight.re, byRe.re), hn::MulAdd(bin.im, weight.re, byRe.im)};
            byIm = {hn::MulAdd(bin.re, weight.im, byIm.re), hn::MulAdd(bin.im, weight.im, byIm.im)};
        }
        thinned[0] = hn::GetLane(hn::SumOfLanes(d, byRe.re - byIm.im));
        thinned[1] = hn::GetLane(hn::SumOfLanes(d, byRe.im + byIm.re));
    }
}

void overlapAddSimd(const float* head, const float* rest, const float* window, float* overlap, float* finished,
                    int hop) {
    for (int i = 0; i < hop; i += lanes) {
        // The tail's ring is too long for the cache, and without this the stores would wait for it line by line.
        __builtin_prefetch(finished + std::min(i + 256, hop - 1), 1);
        hn::StoreU(hn::MulAdd(hn::LoadU(d, head + i), hn::Load(d, window + i), hn::Load(d, overlap + i)), d,
                   finished + i);
        hn::Store(hn::LoadU(d, rest + i) * hn::Load(d, window + hop + i), d, overlap + i);
    }
}

void raiseToSimd(const float* values, float* peaks, int bins) {
    for (int bin = 0; bin < bins; bin += lanes)
        hn::Store(hn::Max(hn::Load(d, values + bin), hn::Load(d, peaks + bin)), d, peaks + bin);
}

} // namespace spectrail::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace spectrail::cpu {

HWY_EXPORT(instructionSetSimd);
HWY_EXPORT(multiplySimd);
HWY_EXPORT(unpackMagnitudesSimd);
HWY_EXPORT(moveMagnitudesSimd);
HWY_EXPORT(followEnvelopesSimd);
HWY_EXPORT(packCarrierSimd);
HWY_EXPORT(writeCarrierSimd);
HWY_EXPORT(thinSpectrumSimd);
HWY_EXPORT(overlapAddSimd);
HWY_EXPORT(raiseToSimd);

const char* instructionSet() {
    return HWY_DYNAMIC_DISPATCH(instructionSetSimd)();
}

void multiply(const float* a, const float* b, float* product, int count) {
    HWY_DYNAMIC_DISPATCH(multiplySimd)(a, b, product, count);
}

void unpackMagnitudes(const Twiddles& twiddles, const float* packed, float* magnitudes) {
    HWY_DYNAMIC_DISPATCH(unpackMagnitudesSimd)(twiddles, packed, magnitudes);
}

void moveMagnitudes(const TailCoefficients& voice, const float* magnitudes, float* moved, int bins) {
    HWY_DYNAMIC_DISPATCH(moveMagnitudesSimd)(voice, magnitudes, moved, bins);
}

float followEnvelopes(const TailCoefficients& voice, ConstStereoView magnitudes, const float* release,
                      StereoView envelope) {
    return HWY_DYNAMIC_DISPATCH(followEnvelopesSimd)(voice, magnitudes, release, envelope);
}

void packCarrier(const CarrierRecipe& recipe, const Twiddles& twiddles, ConstStereoView envelope, float* packedLeft,
                 float* packedRight) {
    HWY_DYNAMIC_DISPATCH(packCarrierSimd)(recipe, twiddles, envelope, packedLeft, packedRight);
}

void writeCarrier(const CarrierRecipe& recipe, ConstStereoView envelope, SplitBins left, SplitBins right) {
    HWY_DYNAMIC_DISPATCH(writeCarrierSimd)(recipe, envelope, left, right);
}

void thinSpectrum(SplitBins bins, SplitBins taps, int tapCount, int step, float* thinned, int count) {
    HWY_DYNAMIC_DISPATCH(thinSpectrumSimd)(bins, taps, tapCount, step, thinned, count);
}

void overlapAdd(const float* head, const float* rest, const float* window, float* overlap, float* finished, int hop) {
    HWY_DYNAMIC_DISPATCH(overlapAddSimd)(head, rest, window, overlap, finished, hop);
}

void raiseTo(const float* values, float* peaks, int bins) {
    HWY_DYNAMIC_DISPATCH(raiseToSimd)(values, peaks, bins);
}

void reduceToRows(const float* bins, std::span<const RowBins> rowBins, std::span<float> rows) {
    std::ranges::transform(rowBins, rows.begin(), [&](RowBins row) {
        return row.first < row.end ? *std::max_element(bins + row.first, bins + row.end) : 0.0F;
    });
}

} // namespace spectrail::cpu
#endif
