#pragma once

// The passes over bins and samples, in SIMD with the instruction set chosen at run time.
// Arrays of bins are followed by binPadding zeros. Counts of samples are multiples of 16.

#include "engine/tail/Backend.h"
#include "engine/tail/ViewAxis.h"

namespace spectrail::cpu {

/// The cosine and sine of 2 pi k / size, for k up to a little past size / 4.
struct Twiddles {
    int size = 0;
    Floats cosines;
    Floats sines;
};

/// Complex numbers, with their real and imaginary parts in arrays of their own.
struct SplitBins {
    float* re = nullptr;
    float* im = nullptr;
};

/// The name of the instruction set in use.
const char* instructionSet();

void multiply(const float* a, const float* b, float* product, int count);

/// From the transform of samples taken in pairs as complex numbers, to the magnitudes of their real transform.
void unpackMagnitudes(const Twiddles& twiddles, const float* packed, float* magnitudes);

/// Transposes and shifts one channel.
void moveMagnitudes(const TailCoefficients& voice, const float* magnitudes, float* moved, int bins);

/// Advances both envelopes by one hop, in place, and returns their largest value. Null magnitudes are silence.
float followEnvelopes(const TailCoefficients& voice, ConstStereoView magnitudes, const float* release,
                      StereoView envelope);

/// Draws the carrier, shapes it by `envelope`, and packs each channel for RealTransform::invert.
void packCarrier(const CarrierRecipe& recipe, const Twiddles& twiddles, ConstStereoView envelope, float* packedLeft,
                 float* packedRight);

/// Draws the carrier and shapes it by `envelope`, as plain spectra of `envelope.frames` bins.
void writeCarrier(const CarrierRecipe& recipe, ConstStereoView envelope, SplitBins left, SplitBins right);

/// thinned[j] = the sum of bins[j step + i] taps[i], for `count` complex numbers. `tapCount` is a multiple of 16.
void thinSpectrum(SplitBins bins, SplitBins taps, int tapCount, int step, float* thinned, int count);

/// finished = overlap + head * window[0, hop), and then overlap = rest * window[hop, 2 hop).
void overlapAdd(const float* head, const float* rest, const float* window, float* overlap, float* finished, int hop);

/// peaks = max(peaks, values), over padded bins.
void raiseTo(const float* values, float* peaks, int bins);

void reduceToRows(const float* bins, std::span<const RowBins> rowBins, std::span<float> rows);

} // namespace spectrail::cpu
