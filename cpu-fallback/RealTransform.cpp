#include "cpu-fallback/RealTransform.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace spectrail::cpu {
namespace {

Twiddles twiddlesFor(int size) {
    Twiddles twiddles{size, Floats(size / 4 + binPadding), Floats(size / 4 + binPadding)};
    for (std::size_t bin = 0; bin < twiddles.cosines.size(); ++bin) {
        const double angle = 2 * std::numbers::pi * static_cast<double>(bin) / size;
        twiddles.cosines[bin] = static_cast<float>(std::cos(angle));
        twiddles.sines[bin] = static_cast<float>(std::sin(angle));
    }
    return twiddles;
}

} // namespace

RealTransform::RealTransform(int size)
    : forward_(FftwPlan::Kind::Forward, size / 2), backward_(FftwPlan::Kind::Backward, size / 2),
      twiddles_(twiddlesFor(size)) {}

void RealTransform::forward(float* samples, float* packed) const {
    forward_.execute(samples, packed);
    std::copy_n(packed, 2, packed + twiddles_.size); // the spectrum is periodic, and bin 0 pairs with bin N/2
}

void RealTransform::magnitudes(float* samples, float* packed, float* magnitudes) const {
    forward(samples, packed);
    unpackMagnitudes(twiddles_, packed, magnitudes);
}

void RealTransform::spectrum(float* samples, float* packed, SplitBins bins) const {
    forward(samples, packed);
    unpackSpectrum(twiddles_, packed, bins);
}

void RealTransform::invert(float* packed, float* samples) const {
    backward_.execute(packed, samples);
}

} // namespace spectrail::cpu
