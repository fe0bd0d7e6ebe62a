#pragma once

#include "engine/tail/GroupShape.h"

namespace spectrail {

// The windows carry the 1/sqrt(N) that makes an unnormalised transform unitary.

/// `size` values: the sine window, or for a short hop one that rises slowly and falls within the last hop.
///
/// With a short `window`, two of that length: a Hann window with the energy of the sine window, and then its slope. One
/// transform could serve both, but it would round differently, and a low `color` makes that audible.
Floats analysisWindow(BlockGeometry geometry, int window = 0);

/// Two hops of values: the sine window, or for a short hop its square, since neighbours then share their noise.
Floats synthesisWindow(BlockGeometry geometry);

/// A quarter of a sine in hopsPerNoise steps, both ends included: the equal-power fade between blocks of noise.
Floats carrierBlend(BlockGeometry geometry);

} // namespace spectrail
