#pragma once

#include <cmath>
#include <numbers>

namespace spectrail {

/// A low-pass kernel under a Blackman-Harris window, `frames` away from its centre. It ends at `halfWidth`, passes
/// `bandwidth` of the band up to the Nyquist frequency, and has a gain of 1.
inline double windowedSinc(double frames, double halfWidth, double bandwidth) {
    const double along = std::numbers::pi * frames / halfWidth;
    const double window =
        0.35875 + 0.48829 * std::cos(along) + 0.14128 * std::cos(2 * along) + 0.01168 * std::cos(3 * along);
    const double angle = std::numbers::pi * frames * bandwidth;
    return window * bandwidth * (angle == 0 ? 1 : std::sin(angle) / angle);
}

} // namespace spectrail
