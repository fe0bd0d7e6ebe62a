#include "engine/mix/Limiter.h"

#include "engine/base/Units.h"
#include "engine/mix/MixKernels.h"

#include <algorithm>
#include <cmath>

namespace spectrail {
namespace {

constexpr double holdMs = 50; // a whole period at 20 Hz, so that the gain does not follow a bass note
constexpr double releaseSeconds = 0.15;
constexpr float negligibleReduction = 1e-4F;

} // namespace

Limiter::Limiter(int sampleRate)
    : holdFrames_(msToFrames(holdMs, sampleRate)),
      releaseCoefficient_(static_cast<float>(std::exp(-1 / (releaseSeconds * sampleRate)))) {}

float Limiter::process(StereoView block) {
    if (reduction_ == 0 && peakOf(block) <= ceiling)
        return 1;

    float lowestGain = 1;
    for (int i = 0; i < block.frames; ++i) {
        if (holding_ > 0)
            --holding_;
        else
            reduction_ = reduction_ < negligibleReduction ? 0 : reduction_ * releaseCoefficient_;

        float gain = 1 - reduction_;
        const float peak = std::max(std::abs(block.left[i]), std::abs(block.right[i]));
        if (peak * gain > ceiling) {
            gain = ceiling / peak;
            reduction_ = 1 - gain;
            holding_ = holdFrames_;
        }
        block.left[i] = std::clamp(block.left[i] * gain, -ceiling, ceiling);
        block.right[i] = std::clamp(block.right[i] * gain, -ceiling, ceiling);
        lowestGain = std::min(lowestGain, gain);
    }
    return lowestGain;
}

} // namespace spectrail
