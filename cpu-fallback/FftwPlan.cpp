#include "cpu-fallback/FftwPlan.h"

#include "cpu-fallback/PlannerLock.h"
#include "engine/base/Buffers.h"
#include "engine/base/Error.h"

#include <string>

#include <fftw3.h>

namespace spectrail::cpu {
namespace {

fftwf_complex* asComplex(float* floats) {
    return reinterpret_cast<fftwf_complex*>(floats);
}

} // namespace

FftwPlan::FftwPlan(Kind kind, int length) {
    Floats from(2 * static_cast<std::size_t>(length));
    Floats to(from.size());
    withPlannerLock([&] {
        plan_.reset(fftwf_plan_dft_1d(length, asComplex(from.data()), asComplex(to.data()),
                                      kind == Kind::Forward ? FFTW_FORWARD : FFTW_BACKWARD, FFTW_ESTIMATE));
    });
    if (!plan_)
        throw Error("FFTW cannot plan a transform of length " + std::to_string(length) + ".");
}

void FftwPlan::execute(float* from, float* to) const {
    fftwf_execute_dft(plan_.get(), asComplex(from), asComplex(to));
}

void FftwPlan::Deleter::operator()(fftwf_plan_s* plan) const {
    withPlannerLock([plan] { fftwf_destroy_plan(plan); });
}

} // namespace spectrail::cpu
