#pragma once

// The per-bin formulas for one bin at a time, as a GPU thread runs them.

#include "engine/tail/TailCoefficients.h"

#include <cmath>
#include <cstdint>

namespace spectrail::scalar {

using Real = float;
using Bits = std::uint32_t;

// clang-format off
SPECTRAIL_HOST_DEVICE Real real(float value) { return value; }
SPECTRAIL_HOST_DEVICE Bits bits(std::uint32_t value) { return value; }
template <unsigned Count> SPECTRAIL_HOST_DEVICE Bits shiftRight(Bits value) { return value >> Count; }
SPECTRAIL_HOST_DEVICE Real toReal(Bits value) { return static_cast<Real>(value); }
SPECTRAIL_HOST_DEVICE Bits toBits(Real value) { return static_cast<Bits>(value); }
template <class Values> SPECTRAIL_HOST_DEVICE Real gather(Values values, Bits index) { return values[index]; }
SPECTRAIL_HOST_DEVICE Real minimum(Real a, Real b) { return a < b ? a : b; }
SPECTRAIL_HOST_DEVICE Real maximum(Real a, Real b) { return a > b ? a : b; }
SPECTRAIL_HOST_DEVICE Real multiplyAdd(Real a, Real b, Real c) { return a * b + c; }
SPECTRAIL_HOST_DEVICE Real squareRoot(Real value) { return sqrtf(value); }
SPECTRAIL_HOST_DEVICE Real raise(Real base, Real exponent) { return powf(base, exponent); }
SPECTRAIL_HOST_DEVICE Real logarithm(Real value) { return logf(value); }
SPECTRAIL_HOST_DEVICE Real expMinusOne(Real value) { return expm1f(value); }
SPECTRAIL_HOST_DEVICE Real choose(bool condition, Real ifTrue, Real ifFalse) { return condition ? ifTrue : ifFalse; }
// clang-format on

#define SPECTRAIL_BIN_FORMULA SPECTRAIL_HOST_DEVICE
#include "engine/tail/BinFormulas.inc"
#include "engine/tail/PurityFormulas.inc"
#include "engine/tail/ShortWindowFormulas.inc"
#undef SPECTRAIL_BIN_FORMULA

} // namespace spectrail::scalar
