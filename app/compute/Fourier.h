#pragma once

#include <complex>
#include <memory>
#include <span>
#include <vector>

namespace spectrail {

namespace cpu {
class RealTransform;
}

/// A real transform for work outside the engine, where speed matters little.
class Fourier {
public:
    using Spectrum = std::vector<std::complex<float>>; ///< from 0 to half the size

    /// `size` is a power of two, from 32 on.
    explicit Fourier(int size);

    Spectrum forward(std::span<const float> samples) const;
    /// Undoes `forward`.
    std::vector<float> inverse(const Spectrum& spectrum) const;

private:
    int size_;
    std::shared_ptr<const cpu::RealTransform> transform_;
};

} // namespace spectrail
