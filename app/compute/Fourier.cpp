#include "app/compute/Fourier.h"

#include "cpu-fallback/Kernels.h"
#include "cpu-fallback/RealTransform.h"
#include "cpu-fallback/ShapeTables.h"

namespace spectrail {

Fourier::Fourier(int size) : size_(size), transform_(std::make_shared<const cpu::RealTransform>(size)) {}

Fourier::Spectrum Fourier::forward(std::span<const float> samples) const {
    Floats aligned(samples.begin(), samples.end());
    Floats packed(cpu::RealTransform::packedFloats(size_));
    cpu::PaddedBins bins(2, size_ / 2 + 1);
    transform_->forward(aligned.data(), packed.data());
    cpu::unpackSpectrum(transform_->twiddles(), packed.data(), bins.split());
    Spectrum spectrum(size_ / 2 + 1);
    for (int bin = 0; bin <= size_ / 2; ++bin)
        spectrum[bin] = {bins[0][bin], bins[1][bin]};
    return spectrum;
}

std::vector<float> Fourier::inverse(const Spectrum& spectrum) const {
    cpu::PaddedBins bins(2, size_ / 2 + 1);
    for (int bin = 0; bin <= size_ / 2; ++bin) {
        bins[0][bin] = spectrum[bin].real() / static_cast<float>(size_);
        bins[1][bin] = bin % (size_ / 2) == 0 ? 0 : spectrum[bin].imag() / static_cast<float>(size_);
    }
    Floats packed(cpu::RealTransform::packedFloats(size_));
    Floats samples(size_);
    cpu::packSpectrum(transform_->twiddles(), bins.split(), packed.data());
    transform_->invert(packed.data(), samples.data());
    return {samples.begin(), samples.end()};
}

} // namespace spectrail
