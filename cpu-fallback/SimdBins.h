// The per-bin formulas for a SIMD vector of bins. Highway includes this once for each instruction set.

#include <cstdint>

#if defined(SPECTRAIL_SIMD_BINS) == defined(HWY_TARGET_TOGGLE)
#ifdef SPECTRAIL_SIMD_BINS
#undef SPECTRAIL_SIMD_BINS
#else
#define SPECTRAIL_SIMD_BINS
#endif

#include "engine/tail/GroupShape.h"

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
HWY_INLINE Real multiplyAdd(Real a, Real b, Real c) { return hn::MulAdd(a, b, c); }
HWY_INLINE Real squareRoot(Real value) { return hn::Sqrt(value); }
HWY_INLINE Real logarithm(Real value) { return hn::Log(d, value); }
HWY_INLINE Real expMinusOne(Real value) { return hn::Expm1(d, value); }
HWY_INLINE Real choose(hn::Mask<RealTag> condition, Real ifTrue, Real ifFalse) { return hn::IfThenElse(condition, ifTrue, ifFalse); }
// clang-format on

/// `first`, `first` + 1 and so on. Highway 1.0's Iota and FirstN write their lanes to memory one by one, and stall.
HWY_INLINE Bits bitsFrom(std::uint32_t first) {
    alignas(64) static constexpr std::uint32_t steps[binPadding]{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return hn::Load(du, steps) + bits(first);
}

HWY_INLINE Real realsFrom(int first) {
    return toReal(bitsFrom(first));
}

HWY_INLINE Real raise(Real base, Real exponent) {
    const Real smallest = real(1e-30F);
    return hn::IfThenElseZero(base > smallest, hn::Exp(d, exponent * hn::Log(d, hn::Max(base, smallest))));
}

/// Values whose indices, within one vector, lie less than two vectors apart. Two loads and a shuffle then do what a
/// gather does, in a fraction of its time.
struct NearbyValues {
    const float* values;
};

HWY_INLINE Real gather(NearbyValues nearby, Bits index) {
    const std::uint32_t first = hn::GetLane(index);
    const auto offset = hn::BitCast(di, index - bits(first));
    const auto lane = hn::IndicesFromVec(d, offset & hn::Set(di, lanes - 1));
    return choose(hn::RebindMask(d, offset < hn::Set(di, lanes)),
                  hn::TableLookupLanes(hn::LoadU(d, nearby.values + first), lane),
                  hn::TableLookupLanes(hn::LoadU(d, nearby.values + first + lanes), lane));
}

#define SPECTRAIL_BIN_FORMULA HWY_INLINE
#include "engine/tail/BinFormulas.inc"
#include "engine/tail/PurityFormulas.inc"
#include "engine/tail/ShortWindowFormulas.inc"
#undef SPECTRAIL_BIN_FORMULA

HWY_INLINE ComplexBin loadBins(SplitBins bins, std::ptrdiff_t bin) {
    return {hn::LoadU(d, bins.re + bin), hn::LoadU(d, bins.im + bin)};
}

HWY_INLINE void storeBins(ComplexBin value, SplitBins bins, std::ptrdiff_t bin) {
    hn::StoreU(value.re, d, bins.re + bin);
    hn::StoreU(value.im, d, bins.im + bin);
}

} // namespace spectrail::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
