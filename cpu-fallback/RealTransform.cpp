#include "cpu-fallback/RealTransform.h"

#include "engine/base/Error.h"

#include <cmath>
#include <mutex>
#include <numbers>

#include <fftw3.h>

namespace spectrail::cpu {
namespace {

/// Of FFTW's calls, only execution is thread-safe.
std::mutex plannerMutex;

fftwf_complex* asComplex(float* floats) {
    return reinterpret_cast<fftwf_complex*>(floats);
}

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
    : forward_(plan(size, FFTW_FORWARD)), backward_(plan(size, FFTW_BACKWARD)), twiddles_(twiddlesFor(size)) {}

void RealTransform::magnitudes(float* samples, float* packed, float* magnitudes) const {
    fftwf_execute_dft(forward_.get(), asComplex(samples), asComplex(packed));
    std::copy_n(packed, 2, packed + twiddles_.size); // the spectrum is periodic, and bin 0 pairs with bin N/2
    unpackMagnitudes(twiddles_, packed, magnitudes);
}

void RealTransform::invert(float* packed, float* samples) const {
    fftwf_execute_dft(backward_.get(), asComplex(packed), asComplex(samples));
}

RealTransform::FftwPlan RealTransform::plan(int size, int sign) {
    Floats from(size);
    Floats to(size);
    const std::scoped_lock lock(plannerMutex);
    fftwf_plan made = fftwf_plan_dft_1d(size / 2, asComplex(from.data()), asComplex(to.data()), sign, FFTW_ESTIMATE);
    if (made == nullptr)
        throw Error("FFTW cannot plan a transform of size " + std::to_string(size) + ".");
    return FftwPlan(made);
}

void RealTransform::PlanDeleter::operator()(fftwf_plan_s* plan) const {
    const std::scoped_lock lock(plannerMutex);
    fftwf_destroy_plan(plan);
}

} // namespace spectrail::cpu
