#include "cpu-fallback/Kernels.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cpu-fallback/TransformKernels.cpp"
#include <hwy/foreach_target.h> // compiles this file again for each instruction set

#include "cpu-fallback/SimdBins.h"

HWY_BEFORE_NAMESPACE();
namespace spectrail::cpu::HWY_NAMESPACE {

// A real transform couples bin k with bin N/2 - k. The passes that pack and unpack therefore walk inwards from
// both ends, with the upper vector reversed so that partners share a lane. They meet at N/4; the last step may
// overshoot, which only writes the same values again.

HWY_INLINE Real loadDownFrom(const float* top) {
    return hn::Reverse(d, hn::LoadU(d, top - (lanes - 1)));
}

HWY_INLINE void storeDownFrom(float* top, Real values) {
    hn::StoreU(hn::Reverse(d, values), d, top - (lanes - 1));
}

HWY_INLINE Real magnitudeOf(ComplexBin bin) {
    return hn::Sqrt(hn::MulAdd(bin.re, bin.re, bin.im * bin.im));
}

struct Partners {
    ComplexBin low;
    ComplexBin high;
};

HWY_INLINE Partners unpack(const float* packed, std::ptrdiff_t bin, std::ptrdiff_t half, Real cosine, Real sine) {
    ComplexBin low;
    ComplexBin high;
    hn::LoadInterleaved2(d, packed + 2 * bin, low.re, low.im);
    hn::LoadInterleaved2(d, packed + 2 * (half - bin - (lanes - 1)), high.re, high.im);
    high = {hn::Reverse(d, high.re), hn::Reverse(d, high.im)};

    const Real mean = real(0.5F);
    const ComplexBin even{(low.re + high.re) * mean, (low.im - high.im) * mean};
    const ComplexBin odd{(low.im + high.im) * mean, (high.re - low.re) * mean};
    const ComplexBin turned{odd.re * cosine + odd.im * sine, odd.im * cosine - odd.re * sine};
    return {{even.re + turned.re, even.im + turned.im}, {even.re - turned.re, turned.im - even.im}};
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
    const int half = twiddles.size / 2;
    const float* cosines = twiddles.cosines.data();
    const float* sines = twiddles.sines.data();
    for (int bin = 0; bin <= half / 2; bin += lanes) {
        const Partners pair = unpack(packed, bin, half, hn::Load(d, cosines + bin), hn::Load(d, sines + bin));
        hn::StoreU(magnitudeOf(pair.low), d, magnitudes + bin);
        storeDownFrom(magnitudes + half - bin, magnitudeOf(pair.high));
    }
}

void unpackSpectrumSimd(const Twiddles& twiddles, const float* packed, SplitBins bins) {
    const int half = twiddles.size / 2;
    const float* cosines = twiddles.cosines.data();
    const float* sines = twiddles.sines.data();
    for (int bin = 0; bin <= half / 2; bin += lanes) {
        const Partners pair = unpack(packed, bin, half, hn::Load(d, cosines + bin), hn::Load(d, sines + bin));
        hn::StoreU(pair.low.re, d, bins.re + bin);
        hn::StoreU(pair.low.im, d, bins.im + bin);
        storeDownFrom(bins.re + half - bin, pair.high.re);
        storeDownFrom(bins.im + half - bin, pair.high.im);
    }
}

void packSpectrumSimd(const Twiddles& twiddles, SplitBins bins, float* packed) {
    const std::ptrdiff_t half = twiddles.size / 2;
    const float* cosines = twiddles.cosines.data();
    const float* sines = twiddles.sines.data();
    for (std::ptrdiff_t bin = 0; bin <= half / 2; bin += lanes) {
        const std::ptrdiff_t top = half - bin;
        pack({hn::LoadU(d, bins.re + bin), hn::LoadU(d, bins.im + bin)},
             {loadDownFrom(bins.re + top), loadDownFrom(bins.im + top)}, hn::Load(d, cosines + bin),
             hn::Load(d, sines + bin), packed + 2 * bin, packed + 2 * (top - (lanes - 1)));
    }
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

/// Takes `Count` results at once, which share each load of the taps.
template <int Count>
HWY_INLINE void thin(SplitBins bins, const float* tapsRe, const float* tapsIm, int tapCount, std::ptrdiff_t step,
                     float* thinned) {
    ComplexBin sums[Count];
#pragma GCC unroll 4
    for (ComplexBin& sum : sums)
        sum = {hn::Zero(d), hn::Zero(d)};
    for (int tap = 0; tap < tapCount; tap += lanes) {
        const ComplexBin weight{hn::Load(d, tapsRe + tap), hn::Load(d, tapsIm + tap)};
#pragma GCC unroll 4
        for (int j = 0; j < Count; ++j) {
            const ComplexBin bin{hn::LoadU(d, bins.re + j * step + tap), hn::LoadU(d, bins.im + j * step + tap)};
            sums[j].re = hn::NegMulAdd(bin.im, weight.im, hn::MulAdd(bin.re, weight.re, sums[j].re));
            sums[j].im = hn::MulAdd(bin.re, weight.im, hn::MulAdd(bin.im, weight.re, sums[j].im));
        }
    }
#pragma GCC unroll 4
    for (const ComplexBin& sum : sums) {
        *thinned++ = hn::GetLane(hn::SumOfLanes(d, sum.re));
        *thinned++ = hn::GetLane(hn::SumOfLanes(d, sum.im));
    }
}

void thinSpectrumSimd(SplitBins bins, const float* tapsRe, const float* tapsIm, int tapCount, int step, float* thinned,
                      int count) {
    std::ptrdiff_t j = 0;
    for (; j + 4 <= count; j += 4)
        thin<4>({bins.re + j * step, bins.im + j * step}, tapsRe, tapsIm, tapCount, step, thinned + 2 * j);
    for (; j < count; ++j)
        thin<1>({bins.re + j * step, bins.im + j * step}, tapsRe, tapsIm, tapCount, step, thinned + 2 * j);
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

} // namespace spectrail::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace spectrail::cpu {

HWY_EXPORT(instructionSetSimd);
HWY_EXPORT(multiplySimd);
HWY_EXPORT(unpackMagnitudesSimd);
HWY_EXPORT(unpackSpectrumSimd);
HWY_EXPORT(packSpectrumSimd);
HWY_EXPORT(packCarrierSimd);
HWY_EXPORT(thinSpectrumSimd);
HWY_EXPORT(overlapAddSimd);

const char* instructionSet() {
    return HWY_DYNAMIC_DISPATCH(instructionSetSimd)();
}

void multiply(const float* a, const float* b, float* product, int count) {
    HWY_DYNAMIC_DISPATCH(multiplySimd)(a, b, product, count);
}

void unpackMagnitudes(const Twiddles& twiddles, const float* packed, float* magnitudes) {
    HWY_DYNAMIC_DISPATCH(unpackMagnitudesSimd)(twiddles, packed, magnitudes);
}

void unpackSpectrum(const Twiddles& twiddles, const float* packed, SplitBins bins) {
    HWY_DYNAMIC_DISPATCH(unpackSpectrumSimd)(twiddles, packed, bins);
}

void packSpectrum(const Twiddles& twiddles, SplitBins bins, float* packed) {
    HWY_DYNAMIC_DISPATCH(packSpectrumSimd)(twiddles, bins, packed);
}

void packCarrier(const CarrierRecipe& recipe, const Twiddles& twiddles, ConstStereoView envelope, float* packedLeft,
                 float* packedRight) {
    HWY_DYNAMIC_DISPATCH(packCarrierSimd)(recipe, twiddles, envelope, packedLeft, packedRight);
}

void thinSpectrum(SplitBins bins, const float* tapsRe, const float* tapsIm, int tapCount, int step, float* thinned,
                  int count) {
    HWY_DYNAMIC_DISPATCH(thinSpectrumSimd)(bins, tapsRe, tapsIm, tapCount, step, thinned, count);
}

void overlapAdd(const float* head, const float* rest, const float* window, float* overlap, float* finished, int hop) {
    HWY_DYNAMIC_DISPATCH(overlapAddSimd)(head, rest, window, overlap, finished, hop);
}

} // namespace spectrail::cpu
#endif
