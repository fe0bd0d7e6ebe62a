#pragma once

#include "cpu-fallback/Kernels.h"

#include <memory>

struct fftwf_plan_s;

namespace spectrail::cpu {

/// Unnormalised transforms of N real samples, done as N/2 complex ones.
///
/// FFTW's own real transforms untangle the two halves in scalar code, which takes as long as the transform. Here that
/// step is SIMD. Once built, any number of threads may use it at once.
class RealTransform {
public:
    /// Throws Error.
    explicit RealTransform(int size);

    /// The length of a packed spectrum. All arrays are cache-aligned.
    static int packedFloats(int size) { return size + 2 * binPadding; }

    const Twiddles& twiddles() const { return twiddles_; }

    /// Writes |X[k]| for each bin of `samples`. `packed` is scratch.
    void magnitudes(float* samples, float* packed, float* magnitudes) const;

    /// Writes what unpackSpectrum reads.
    void forward(float* samples, float* packed) const;

    /// Turns what packSpectrum wrote into samples.
    void invert(float* packed, float* samples) const;

private:
    std::shared_ptr<fftwf_plan_s> forward_;
    std::shared_ptr<fftwf_plan_s> backward_;
    Twiddles twiddles_;
};

} // namespace spectrail::cpu
