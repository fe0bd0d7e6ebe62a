#pragma once

// The passes over bins and samples, in SIMD with the instruction set chosen at run time.
// Arrays of bins are followed by binPadding zeros. Counts of samples are multiples of 16.

#include "engine/tail/Backend.h"
#include "engine/tail/ViewAxis.h"

#include <cstdint>
#include <span>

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

/// A tile of bins is small enough that a sum's spectrum stays in the cache while every voice is added to it.
inline constexpr int tileBins = 1024;

/// The bins from `first`, a multiple of binPadding, up to but not including `end`.
struct BinRange {
    int first = 0;
    int end = 0;
};

// TransformKernels.cpp

/// The name of the instruction set in use.
const char* instructionSet();

void multiply(const float* a, const float* b, float* product, int count);

/// From the transform of samples taken in pairs as complex numbers, to the magnitudes of their real transform.
void unpackMagnitudes(const Twiddles& twiddles, const float* packed, float* magnitudes);

/// The same, to the `twiddles.size` / 2 + 1 bins themselves.
void unpackSpectrum(const Twiddles& twiddles, const float* packed, SplitBins bins);

/// The other way, for RealTransform::invert.
void packSpectrum(const Twiddles& twiddles, SplitBins bins, float* packed);

/// Draws the carrier, shapes it by `envelope`, and packs each channel for RealTransform::invert.
void packCarrier(const CarrierRecipe& recipe, const Twiddles& twiddles, ConstStereoView envelope, float* packedLeft,
                 float* packedRight);

/// thinned[j] = the sum of bins[j step + i] taps[i], for `count` complex numbers. `tapCount` is a multiple of 16.
void thinSpectrum(SplitBins bins, const float* tapsRe, const float* tapsIm, int tapCount, int step, float* thinned,
                  int count);

/// finished = overlap + head * window[0, hop), and then overlap = rest * window[hop, 2 hop).
void overlapAdd(const float* head, const float* rest, const float* window, float* overlap, float* finished, int hop);

// EnvelopeKernels.cpp

/// Writes `range` of `from`, stretched and shifted as `moved` of BinFormulas.inc does it, to the start of `to`. `from`
/// is followed by twice the usual padding.
void moveBins(std::int64_t step, int shiftBins, ConstStereoView from, BinRange range, StereoView to);

/// Writes beta for `range` to the start of `release`.
void designRelease(const TailVoice& voice, BinRange range, float* release);

/// Advances both envelopes by one hop, in place, and returns their largest value. Null magnitudes are silence, and a
/// null `release` is `flatRelease` in every bin.
float followEnvelopes(const TailCoefficients& voice, ConstStereoView magnitudes, const float* release,
                      StereoView envelope, float flatRelease = 0);

/// Draws the carrier, shapes it by `envelope`, which starts at `firstBin`, and adds it to those bins of two spectra.
void addCarrier(const CarrierRecipe& recipe, int firstBin, ConstStereoView envelope, SplitBins left, SplitBins right);

/// The same for a whole envelope, in place of what the spectra hold.
void writeCarrier(const CarrierRecipe& recipe, ConstStereoView envelope, SplitBins left, SplitBins right);

/// Of any `count` values.
float sumOfSquares(const float* values, int count);

/// peaks = max(peaks, values), over padded bins.
void raiseTo(const float* values, float* peaks, int bins);

void reduceToRows(const float* bins, std::span<const RowBins> rowBins, std::span<float> rows);

// ShortWindowKernels.cpp

/// From the `bins` of two short transforms, under the window and under its slope, to `ratio` times finer magnitudes.
/// It overwrites both spectra, and reads one value before each of their arrays.
void reassign(SplitBins spectrum, SplitBins slope, int bins, int ratio, float* magnitudes);

} // namespace spectrail::cpu
