#include "engine/tail/Windows.h"

#include <cmath>
#include <numbers>

namespace spectrail {
namespace {

constexpr double quarterTurn = std::numbers::pi / 2;

} // namespace

Floats analysisWindow(BlockGeometry geometry) {
    const int hop = geometry.hop();
    const int rise = geometry.size() - hop;
    const double scale = 1 / std::sqrt(geometry.size());
    Floats window(geometry.size());
    for (int n = 0; n < rise; ++n)
        window[n] = static_cast<float>(scale * std::sin(quarterTurn * (n + 0.5) / rise));
    for (int n = 0; n < hop; ++n)
        window[rise + n] = static_cast<float>(scale * std::cos(quarterTurn * (n + 0.5) / hop));
    return window;
}

std::array<Floats, 2> shortWindows(int samples) {
    const double scale = std::sqrt(4.0 / 3.0 / samples);
    std::array windows{Floats(samples), Floats(samples)};
    for (int n = 0; n < samples; ++n) {
        const double angle = std::numbers::pi * (n + 0.5) / samples;
        windows[0][n] = static_cast<float>(scale * std::sin(angle) * std::sin(angle));
        windows[1][n] = static_cast<float>(scale * std::sin(angle) * std::cos(angle));
    }
    return windows;
}

Floats synthesisWindow(BlockGeometry geometry) {
    const int frames = 2 * geometry.hop();
    const double scale = 1 / std::sqrt(geometry.size());
    Floats window(frames);
    for (int n = 0; n < frames; ++n) {
        const double sine = std::sin(std::numbers::pi * (n + 0.5) / frames);
        window[n] = static_cast<float>(scale * (geometry.hopsPerNoise() == 1 ? sine : sine * sine));
    }
    return window;
}

Floats carrierBlend(BlockGeometry geometry) {
    const int steps = geometry.hopsPerNoise();
    Floats blend(steps + 1);
    for (int step = 0; step <= steps; ++step)
        blend[step] = static_cast<float>(std::sin(quarterTurn * step / steps));
    return blend;
}

} // namespace spectrail
