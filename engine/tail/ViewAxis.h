#pragma once

// The logarithmic frequency axis of the spectrogram and the envelope-gram. A row keeps the largest of its bins, so
// a narrow partial stays visible at any size, and what is drawn does not grow with the size.

#include "engine/base/Buffers.h"

#include <cstdint>
#include <span>
#include <vector>

namespace spectrail {

inline constexpr int viewRows = 2048;
inline constexpr double viewLowestHz = 20;
inline constexpr double viewHighestHz = 24'000;

/// The frequency at a place on the axis, from 0 at the bottom to 1 at the top, and back.
double viewHzAt(double fraction);
double viewFractionAt(double hz);

/// The bins from `first` up to but not including `end`. Empty above the Nyquist frequency.
struct RowBins {
    std::int32_t first;
    std::int32_t end;
};

std::vector<RowBins> viewRowBins(int sampleRate, int size);

/// Measures the input for the spectrogram, at one size whatever the voices use.
class SpectrumMeter {
public:
    virtual ~SpectrumMeter() = default;

    /// Takes one block of the size that the meter was made for. A full-scale sine reads 1 in its row.
    virtual void measure(ConstStereoView block, std::span<float> rows) = 0;
};

} // namespace spectrail
