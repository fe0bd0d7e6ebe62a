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

HWY_INLINE ComplexBin times(ComplexBin a, ComplexBin b) {
    return {hn::NegMulAdd(a.im, b.im, a.re * b.re), hn::MulAdd(a.im, b.re, a.re * b.im)};
}

HWY_INLINE Real magnitudeOf(ComplexBin bin) {
    return hn::Sqrt(hn::MulAdd(bin.re, bin.re, bin.im * bin.im));
}

/// Calls `visit(bin, its value, its partner's)` for the lower half of the bins.
template <class Visit>
HWY_INLINE void unpack(const Twiddles& twiddles, const float* packed, const Visit& visit) {
    const std::ptrdiff_t half = twiddles.size / 2;
    const float* cosines = twiddles.cosines.data();
    const float* sines = twiddles.sines.data();
    for (std::ptrdiff_t bin = 0; bin <= half / 2; bin += lanes) {
        ComplexBin low;
        ComplexBin high;
        hn::LoadInterleaved2(d, packed + 2 * bin, low.re, low.im);
        hn::LoadInterleaved2(d, packed + 2 * (half - bin - (lanes - 1)), high.re, high.im);
        high = {hn::Reverse(d, high.re), hn::Reverse(d, high.im)};

        const Real mean = real(0.5F);
        const ComplexBin even{(low.re + high.re) * mean, (low.im - high.im) * mean};
        const ComplexBin odd{(low.im + high.im) * mean, (high.re - low.re) * mean};
        const ComplexBin root = {hn::Load(d, cosines + bin), hn::Load(d, sines + bin)};
        const ComplexBin turned{odd.re * root.re + odd.im * root.im, odd.im * root.re - odd.re * root.im};
        visit(bin, ComplexBin{even.re + turned.re, even.im + turned.im},
              ComplexBin{even.re - turned.re, turned.im - even.im});
    }
}

const char* instructionSetSimd() {
    return HWY_TARGET == HWY_AVX3 ? "AVX-512" : hwy::TargetName(HWY_TARGET);
}

void multiplySimd(const float* a, const float* b, float* product, int count) {
    for (int i = 0; i < count; i += lanes)
        hn::StoreU(hn::LoadU(d, a + i) * hn::LoadU(d, b + i), d, product + i);
}

void unpackMagnitudesSimd(const Twiddles& twiddles, const float* packed, float* magnitudes) {
    unpack(twiddles, packed,
           [=, half = twiddles.size / 2](std::ptrdiff_t bin, ComplexBin low, ComplexBin high) HWY_ATTR {
               hn::StoreU(magnitudeOf(low), d, magnitudes + bin);
               storeDownFrom(magnitudes + half - bin, magnitudeOf(high));
           });
}

void unpackSpectrumSimd(const Twiddles& twiddles, const float* packed, SplitBins bins) {
    unpack(twiddles, packed,
           [=, half = twiddles.size / 2](std::ptrdiff_t bin, ComplexBin low, ComplexBin high) HWY_ATTR {
               storeBins(low, bins, bin);
               storeDownFrom(bins.re + half - bin, high.re);
               storeDownFrom(bins.im + half - bin, high.im);
           });
}

void packSpectrumSimd(const Twiddles& twiddles, SplitBins bins, float* packed) {
    const std::ptrdiff_t half = twiddles.size / 2;
    const float* cosines = twiddles.cosines.data();
    const float* sines = twiddles.sines.data();
    for (std::ptrdiff_t bin = 0; bin <= half / 2; bin += lanes) {
        const ComplexBin low = loadBins(bins, bin);
        const ComplexBin high{loadDownFrom(bins.re + half - bin), loadDownFrom(bins.im + half - bin)};
        const ComplexBin even{low.re + high.re, low.im - high.im};
        const ComplexBin odd =
            times({low.re - high.re, low.im + high.im}, {hn::Load(d, cosines + bin), hn::Load(d, sines + bin)});
        hn::StoreInterleaved2(even.re - odd.im, even.im + odd.re, d, packed + 2 * bin);
        hn::StoreInterleaved2(hn::Reverse(d, even.re + odd.im), hn::Reverse(d, odd.re - even.im), d,
                              packed + 2 * (half - bin - (lanes - 1)));
    }
}

void rotateBinsSimd(SplitBins bins, int count, int firstBin, const float* phasorsRe, const float* phasorsIm,
                    int period) {
    for (int at = 0; at < count; at += lanes) {
        const int place = (firstBin + at) & (period - 1);
        storeBins(times(loadBins(bins, at), {hn::Load(d, phasorsRe + place), hn::Load(d, phasorsIm + place)}), bins,
                  at);
    }
}

constexpr hn::CappedTag<float, 8> d8;
constexpr int lanes8 = static_cast<int>(hn::MaxLanes(d8));
using Real8 = hn::Vec<decltype(d8)>;

/// A vector of at most eight lanes with the same sum.
template <class Vector>
HWY_INLINE Real8 narrow(Vector vector) {
#if HWY_MAX_BYTES > 32
    if constexpr (sizeof vector > sizeof(Real8))
        return hn::LowerHalf(d8, vector) + hn::UpperHalf(d8, vector);
    else
#endif
        return vector;
}

/// Writes the sum of each of eight vectors.
HWY_INLINE void storeSums(const Real8* vectors, float* to) {
#if HWY_TARGET == HWY_SCALAR
    for (int index = 0; index < 8; ++index)
        hn::StoreU(vectors[index], d8, to + index);
#else
    const auto halve = [](Real8 a, Real8 b)
                           HWY_ATTR { return hn::InterleaveLower(d8, a, b) + hn::InterleaveUpper(d8, a, b); };
    const Real8 low = halve(halve(vectors[0], vectors[2]), halve(vectors[1], vectors[3])); // within each 128 bits
    const Real8 high = halve(halve(vectors[4], vectors[6]), halve(vectors[5], vectors[7]));
    hn::StoreU(lanes8 == 4 ? low : hn::ConcatLowerLower(d8, high, low) + hn::ConcatUpperUpper(d8, high, low), d8, to);
    if (lanes8 == 4)
        hn::StoreU(high, d8, to + 4);
#endif
}

/// Eight results at a time, so that each value is loaded once for all that it goes into.
template <class Tag>
HWY_INLINE void thinWith(Tag tag, const float* values, const float* kernel, std::ptrdiff_t step, float* thinned,
                         int count) {
    constexpr int width = static_cast<int>(hn::MaxLanes(Tag{}));
    for (int first = 0; first < count; first += 8, values += 8 * step) {
        hn::Vec<Tag> sums[8];
#pragma GCC unroll 8
        for (auto& sum : sums)
            sum = hn::Zero(tag);
        for (int lane = 0; lane < step; lane += width) {
#pragma GCC unroll 13
            for (int block = 0; block < 7 + thinningSteps; ++block) {
                const auto value = hn::LoadU(tag, values + block * step + lane);
#pragma GCC unroll 6
                for (int tap = 0; tap < thinningSteps; ++tap)
                    if (const int result = block - tap; result >= 0 && result < 8)
                        sums[result] = hn::MulAdd(value, hn::Load(tag, kernel + tap * step + lane), sums[result]);
            }
        }
        Real8 narrowed[8];
#pragma GCC unroll 8
        for (int result = 0; result < 8; ++result)
            narrowed[result] = narrow(sums[result]);
        storeSums(narrowed, thinned + first);
    }
}

void thinBinsSimd(const float* values, const float* kernel, std::ptrdiff_t step, float* thinned, int count) {
    if (step >= lanes)
        thinWith(d, values, kernel, step, thinned, count);
    else
        thinWith(d8, values, kernel, step, thinned, count);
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

SPECTRAIL_KERNEL(instructionSet);
SPECTRAIL_KERNEL(multiply);
SPECTRAIL_KERNEL(unpackMagnitudes);
SPECTRAIL_KERNEL(unpackSpectrum);
SPECTRAIL_KERNEL(packSpectrum);
SPECTRAIL_KERNEL(rotateBins);
SPECTRAIL_KERNEL(thinBins);
SPECTRAIL_KERNEL(overlapAdd);

} // namespace spectrail::cpu
#endif
