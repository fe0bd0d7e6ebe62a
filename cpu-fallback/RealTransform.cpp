#include "cpu-fallback/RealTransform.h"

#include "cpu-fallback/PlannerLock.h"
#include "engine/base/Error.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <string>

#include <fftw3.h>

namespace spectrail::cpu {
namespace {

fftwf_complex* asComplex(float* floats) {
    return reinterpret_cast<fftwf_complex*>(floats);
}

/// Estimated and out of place: measured plans differ from run to run, and in-place ones allocate.
std::shared_ptr<fftwf_plan_s> planFor(int size, int direction) {
    Floats from(size);
    Floats to(size);
    fftwf_plan plan = nullptr;
    withPlannerLock([&] {
        plan = fftwf_plan_dft_1d(size / 2, asComplex(from.data()), asComplex(to.data()), direction, FFTW_ESTIMATE);
    });
    if (plan == nullptr)
        throw Error("FFTW cannot plan a transform of length " + std::to_string(size / 2) + ".");
    return {plan, [](fftwf_plan old) { withPlannerLock([old] { fftwf_destroy_plan(old); }); }};
}

Twiddles twiddlesFor(int size) {
    const auto angle = [size](int bin) { return 2 * std::numbers::pi * bin / size; };
    return {size, tableOf(size / 4 + binPadding, [&](int bin) { return std::cos(angle(bin)); }),
            tableOf(size / 4 + binPadding, [&](int bin) { return std::sin(angle(bin)); })};
}

} // namespace

RealTransform::RealTransform(int size)
    : forward_(planFor(size, FFTW_FORWARD)), backward_(planFor(size, FFTW_BACKWARD)), twiddles_(twiddlesFor(size)) {}

void RealTransform::forward(float* samples, float* packed) const {
    fftwf_execute_dft(forward_.get(), asComplex(samples), asComplex(packed));
    std::copy_n(packed, 2, packed + twiddles_.size); // the spectrum is periodic, and bin 0 pairs with bin N/2
}

void RealTransform::magnitudes(float* samples, float* packed, float* magnitudes) const {
    forward(samples, packed);
    unpackMagnitudes(twiddles_, packed, magnitudes);
}

void RealTransform::invert(float* packed, float* samples) const {
    fftwf_execute_dft(backward_.get(), asComplex(packed), asComplex(samples));
}

} // namespace spectrail::cpu
