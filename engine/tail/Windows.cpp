#include "engine/tail/Windows.h"

#include <cmath>
#include <numbers>

namespace spectrail {
namespace {

constexpr double quarterTurn = std::numbers::pi / 2;

} // namespace

Floats analysisWindow(BlockGeometry geometry) {
    const int rise = geometry.size() - geometry.hop();
    return tableOf(geometry.size(), [&, scale = 1 / std::sqrt(geometry.size())](int n) {
        return scale * std::sin(quarterTurn * (n < rise ? (n + 0.5) / rise : 1 + (n - rise + 0.5) / geometry.hop()));
    });
}

ShortWindow shortWindow(int samples) {
    const double scale = std::sqrt(1 / 12.0 / samples);
    return {static_cast<float>(2 * scale), static_cast<float>(scale * std::cos(std::numbers::pi / samples)),
            static_cast<float>(scale * std::sin(std::numbers::pi / samples))};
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
