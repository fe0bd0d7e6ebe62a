#include "engine/tail/Windows.h"

#include <cmath>
#include <numbers>

namespace spectrail {
namespace {

constexpr double quarterTurn = std::numbers::pi / 2;

} // namespace

Floats analysisWindow(BlockGeometry geometry, int window) {
    if (window != 0)
        return tableOf(2 * window, [&, scale = std::sqrt(4.0 / 3.0 / window)](int n) {
            const double angle = std::numbers::pi * (n % window + 0.5) / window;
            return scale * std::sin(angle) * (n < window ? std::sin(angle) : std::cos(angle));
        });
    const int rise = geometry.size() - geometry.hop();
    return tableOf(geometry.size(), [&, scale = 1 / std::sqrt(geometry.size())](int n) {
        return scale * (n < rise ? std::sin(quarterTurn * (n + 0.5) / rise)
                                 : std::cos(quarterTurn * (n - rise + 0.5) / geometry.hop()));
    });
}

Floats synthesisWindow(BlockGeometry geometry) {
    return tableOf(2 * geometry.hop(), [&, scale = 1 / std::sqrt(geometry.size())](int n) {
        const double sine = std::sin(quarterTurn * (n + 0.5) / geometry.hop());
        return scale * (geometry.hopsPerNoise() == 1 ? sine : sine * sine);
    });
}

Floats carrierBlend(BlockGeometry geometry) {
    const int steps = geometry.hopsPerNoise();
    return tableOf(steps + 1, [&](int step) { return std::sin(quarterTurn * step / steps); });
}

} // namespace spectrail
