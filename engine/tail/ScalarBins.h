#pragma once

// The per-bin formulas for one bin at a time, as a GPU thread runs them.

#include "engine/tail/TailCoefficients.h"

#include <cmath>

namespace spectrail::scalar {

using Real = float;
using Bits = std::uint32_t;

// clang-format off
SPECTRAIL_HOST_DEVICE Real real(float value) { return value; }
SPECTRAIL_HOST_DEVICE Bits bits(std::uint32_t value) { return value; }
template <unsigned Count> SPECTRAIL_HOST_DEVICE Bits shiftRight(Bits value) { return value >> Count; }
SPECTRAIL_HOST_DEVICE Real toReal(Bits value) { return static_cast<Real>(value); }
SPECTRAIL_HOST_DEVICE Real minimum(Real a, Real b) { return a < b ? a : b; }
SPECTRAIL_HOST_DEVICE Real maximum(Real a, Real b) { return a > b ? a : b; }
SPECTRAIL_HOST_DEVICE Real squareRoot(Real value) { return sqrtf(value); }
SPECTRAIL_HOST_DEVICE Real raise(Real base, Real exponent) { return powf(base, exponent); }
SPECTRAIL_HOST_DEVICE Real choose(bool condition, Real ifTrue, Real ifFalse) { return condition ? ifTrue : ifFalse; }
// clang-format on

#define SPECTRAIL_BIN_FORMULA SPECTRAIL_HOST_DEVICE
#include "engine/tail/BinFormulas.inc"
#undef SPECTRAIL_BIN_FORMULA

/// The magnitude that the detector of `bin` reads, after transpose and shift.
///
/// Transposing treats a bin as a strip one bin wide with its energy spread evenly, and gives each bin the energy
/// of the strips that the stretch lays over it. That keeps the total and, unlike moving whole bins, leaves no gaps.
template <class Magnitudes>
SPECTRAIL_HOST_DEVICE float movedMagnitude(const TailCoefficients& voice, Magnitudes magnitudes, int bins, int bin) {
    const int source = bin - voice.shiftBins;
    if (!voice.listening || source < 0 || source >= bins)
        return 0;
    if (voice.transposeStep == transposeUnit)
        return magnitudes[source];

    const std::int64_t lowEdge = source * voice.transposeStep + (transposeUnit - voice.transposeStep) / 2;
    const std::int64_t spectrumEnd = bins * transposeUnit;
    const std::int64_t to = lowEdge + voice.transposeStep < spectrumEnd ? lowEdge + voice.transposeStep : spectrumEnd;
    float energy = 0;
    for (std::int64_t from = source == 0 ? 0 : lowEdge; from < to;) {
        const std::int64_t stripEnd = (from | (transposeUnit - 1)) + 1;
        const std::int64_t stop = stripEnd < to ? stripEnd : to;
        const float magnitude = magnitudes[from >> 32];
        energy += magnitude * magnitude * static_cast<float>(stop - from);
        from = stop;
    }
    return sqrtf(energy * (1.0F / static_cast<float>(transposeUnit)));
}

} // namespace spectrail::scalar
