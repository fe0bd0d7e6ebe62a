#pragma once

#include <memory>

struct fftwf_plan_s;

namespace spectrail::cpu {

/// One unnormalised complex FFTW transform between cache-aligned arrays. Complex numbers are pairs of floats.
///
/// Plans use FFTW_ESTIMATE and are out of place: measured plans differ from run to run, and in-place ones allocate.
/// Once built, any number of threads may use it at once.
class FftwPlan {
public:
    enum class Kind { Forward, Backward };

    /// Throws Error.
    FftwPlan(Kind kind, int length);

    void execute(float* from, float* to) const;

private:
    struct Deleter {
        void operator()(fftwf_plan_s* plan) const;
    };

    std::unique_ptr<fftwf_plan_s, Deleter> plan_;
};

} // namespace spectrail::cpu
