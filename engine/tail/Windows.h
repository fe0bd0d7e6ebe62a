#pragma once

#include "engine/tail/Backend.h"

namespace spectrail {

// The windows carry the 1/sqrt(N) that makes an unnormalised transform unitary.

/// `size` values: the sine window, or for a short hop one that rises slowly and falls within the last hop.
Floats analysisWindow(BlockGeometry geometry);

/// It has the energy of the sine window. The turn by half a sample centres it.
ShortWindow shortWindow(int samples);

/// Two hops of values: the sine window, or for a short hop its square, since neighbours then share their noise.
Floats synthesisWindow(BlockGeometry geometry);

/// A quarter of a sine in hopsPerNoise steps, both ends included: the equal-power fade between blocks of noise.
Floats carrierBlend(BlockGeometry geometry);

} // namespace spectrail
