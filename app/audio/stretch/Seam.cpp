#include "app/audio/stretch/Seam.h"

#include "engine/base/Units.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

namespace spectrail {
namespace {

/// The largest second difference.
float sharpestBend(const float* samples, int count) {
    float bend = 0;
    for (int i = 2; i < count; ++i)
        bend = std::max(bend, std::abs(samples[i] - 2 * samples[i - 1] + samples[i - 2]));
    return bend;
}

/// The prediction error filter by Burg's method. It is always stable, and predicts backward as well as forward.
std::vector<double> predictorOf(const float* samples, int count, int order) {
    std::vector<double> forward(samples, samples + count);
    std::vector<double> backward = forward;
    std::vector<double> filter{1};
    for (int stage = 1; stage <= order; ++stage) {
        double cross = 0;
        double power = 1e-12; // so that it does not fit the rounding of a pure tone
        for (int i = stage; i < count; ++i) {
            cross += forward[i] * backward[i - 1];
            power += forward[i] * forward[i] + backward[i - 1] * backward[i - 1];
        }
        const double reflection = -2 * cross / power;
        for (int i = count - 1; i >= stage; --i) {
            backward[i] = backward[i - 1] + reflection * forward[i];
            forward[i] += reflection * backward[i - 1];
        }
        filter.push_back(0);
        const std::vector<double> former = filter;
        for (int tap = 1; tap <= stage; ++tap)
            filter[tap] += reflection * former[stage - tap];
    }
    return filter;
}

} // namespace

void fadeCuts(StereoView block, std::optional<Position> sinceStart, std::optional<Position> untilEnd, int sampleRate) {
    constexpr double fadeMs = 3;
    fadeCutsOver(msToFrames(fadeMs, sampleRate), block, sinceStart, untilEnd);
}

void fadeCutsOver(Position fadeFrames, StereoView block, std::optional<Position> sinceStart,
                  std::optional<Position> untilEnd) {
    if (sinceStart.value_or(fadeFrames) >= fadeFrames && (!untilEnd || *untilEnd - block.frames >= fadeFrames))
        return;
    for (int i = 0; i < block.frames; ++i) {
        const Position fromCut =
            std::min(sinceStart ? *sinceStart + i : fadeFrames, untilEnd ? *untilEnd - 1 - i : fadeFrames);
        if (fromCut >= fadeFrames)
            continue;
        const auto gain =
            static_cast<float>(0.5 - 0.5 * std::cos(std::numbers::pi * (static_cast<double>(fromCut) + 0.5) /
                                                    static_cast<double>(fadeFrames)));
        block.left[i] *= gain;
        block.right[i] *= gain;
    }
}

bool clicksAt(const float* start, int count) {
    return sharpestBend(start - 2, 4) > 2 * std::max(sharpestBend(start - count, count), sharpestBend(start, count));
}

void leadInto(float* start, int count) {
    const int order = std::min(16, count / 2);
    const std::vector<double> filter = predictorOf(start, count + 1, order);
    std::vector<double> led(count + order);
    std::copy_n(start, order, led.begin() + count);
    for (int back = 1; back <= count; ++back) {
        const int at = count - back;
        for (int tap = 1; tap <= order; ++tap)
            led[at] -= filter[tap] * led[at + tap];
        const double share = 0.5 + 0.5 * std::cos(std::numbers::pi * back / count);
        start[-back] = static_cast<float>(std::lerp(double{start[-back]}, led[at], share));
    }
}

} // namespace spectrail
