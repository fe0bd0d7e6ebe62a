// The per-bin formulas of the short window (docs/algorithm.md), written once for every back end. Include this after
// BinFormulas.inc. Bins here are the coarse ones of the short transforms.

/// z - k, from the transforms under the window and under its slope. The real part is how far the frequency that the
/// bin hears lies from its own. As an offset it stays exact in floats, however high the bin.
SPECTRAIL_BIN_FORMULA ComplexBin heardOffset(ComplexBin value, ComplexBin slope) {
    const Real scale = real(1.0F) / (value.re * value.re + value.im * value.im + real(1e-30F));
    return {(slope.re * value.im - slope.im * value.re) * scale, (slope.re * value.re + slope.im * value.im) * scale};
}

/// The squared distance between what two neighbours hear.
SPECTRAIL_BIN_FORMULA Real disagreement(ComplexBin lower, ComplexBin upper) {
    const ComplexBin gap{upper.re - lower.re + real(1.0F), upper.im - lower.im};
    return gap.re * gap.re + gap.im * gap.im;
}

struct SplitEnergy {
    Real noise; ///< for each of the fine bins around this one
    Real tonal; ///< for tonalEnergyAt; 0 unless the offset is under 3 bins
};

/// Parts a bin's energy by how well its neighbours agree with it. The offset of a neighbour that does not exist may be
/// anything.
SPECTRAIL_BIN_FORMULA SplitEnergy splitEnergy(ComplexBin value, ComplexBin below, ComplexBin offset, ComplexBin above,
                                              int bins, Bits bin) {
    const Real zero = real(0.0F);
    const Real one = real(1.0F);
    const Real index = toReal(bin);
    const Real toLast = real(static_cast<float>(bins - 1)) - index;
    const Real nearest = minimum(choose(index > zero, disagreement(below, offset), one),
                                 choose(toLast > zero, disagreement(offset, above), one));
    const Real steady = maximum(one - nearest * real(16.0F), zero);
    const Real close = clamped(real(3.0F) - maximum(offset.re, zero - offset.re), zero, one);
    const Real share = choose(offset.re < zero - index, zero, choose(offset.re < toLast, steady * close, zero));
    const Real energy = value.re * value.re + value.im * value.im;
    return {energy * (one - share), energy * share};
}

/// What a bin's tonal energy adds to the fine bin that lies `distance` fine bins above it, of `ratio` to a bin.
SPECTRAIL_BIN_FORMULA Real tonalEnergyAt(Real tonal, Real offset, int ratio, Real distance) {
    const Real fine = real(static_cast<float>(ratio));
    const Real gap = offset * fine - distance;
    return fine * tonal * maximum(real(1.0F) - maximum(gap, real(0.0F) - gap), real(0.0F));
}
