// The per-bin formulas of the tail (docs/algorithm.md), written once for every back end.
//
// Include this inside a namespace that has defined the vocabulary below, for one bin or for a SIMD vector of bins.
// ScalarBins.h is the plainest example.
//
//   SPECTRAIL_BIN_FORMULA     what precedes each function
//   Real, Bits                32-bit floats and unsigned integers, with the usual operators
//   real(x), bits(x)          a constant in every lane
//   shiftRight<n>(Bits)       toReal(Bits), for values below 2^24
//   minimum, maximum, squareRoot, raise(base, exponent), choose(condition, ifTrue, ifFalse)

struct StereoBin {
    Real left;
    Real right;
};

struct ComplexBin {
    Real re;
    Real im;
};

struct StereoComplexBin {
    ComplexBin left;
    ComplexBin right;
};

SPECTRAIL_BIN_FORMULA Real detect(Real magnitude, float color) {
    if (color == 1.0F)
        return magnitude;
    if (color == 2.0F)
        return magnitude * magnitude;
    if (color == 0.5F)
        return squareRoot(magnitude);
    return raise(magnitude, real(color));
}

SPECTRAIL_BIN_FORMULA Real follow(Follower follower, Real previous, Real detected, Real attack, Real release) {
    const auto falling = detected < previous;
    if (follower == Follower::Exponential)
        return previous + choose(falling, release, attack) * (detected - previous);
    if (follower == Follower::Arithmetic)
        return choose(falling, maximum(previous - release, detected), minimum(previous + attack, detected));
    return maximum(previous, detected);
}

/// One hop of both envelopes. `previous` has drifted already, and `magnitude` is transposed and shifted.
SPECTRAIL_BIN_FORMULA StereoBin nextEnvelope(const TailCoefficients& voice, StereoBin previous, StereoBin magnitude,
                                             Real release) {
    const Real attack = real(voice.attack);
    const Real left = follow(voice.follower, previous.left, detect(magnitude.left, voice.color), attack, release);
    const Real right = follow(voice.follower, previous.right, detect(magnitude.right, voice.color), attack, release);
    if (!voice.link)
        return {left, right};
    const Real mean = (left + right) * real(0.5F);
    return {mean, mean};
}

/// Two numbers, each uniform in (-1, 1) on 65,536 levels: the halves of a keyed MurmurHash3 finaliser.
SPECTRAIL_BIN_FORMULA ComplexBin noise(SpectrumKey key, Bits bin) {
    Bits hash = bin + bits(key.offset);
    hash = (hash ^ shiftRight<16>(hash)) * bits(0x85EBCA6BU);
    hash = (hash ^ shiftRight<13>(hash) ^ bits(key.mask)) * bits(0xC2B2AE35U);
    hash = hash ^ shiftRight<16>(hash);
    const Real scale = real(1.0F / 32768.0F);
    const Real centre = real(32767.5F / 32768.0F);
    return {toReal(shiftRight<16>(hash)) * scale - centre, toReal(hash & bits(0xFFFFU)) * scale - centre};
}

SPECTRAIL_BIN_FORMULA ComplexBin blendedNoise(const CarrierRecipe& recipe, SpectrumKey nowKey, SpectrumKey nextKey,
                                              Bits bin) {
    const ComplexBin now = noise(nowKey, bin);
    if (recipe.nextWeight == 0.0F)
        return now;
    const ComplexBin next = noise(nextKey, bin);
    const Real nowWeight = real(recipe.nowWeight);
    const Real nextWeight = real(recipe.nextWeight);
    return {now.re * nowWeight + next.re * nextWeight, now.im * nowWeight + next.im * nextWeight};
}

/// Carrier times envelope: the spectrum of the tail, with its width and band.
SPECTRAIL_BIN_FORMULA StereoComplexBin shapedCarrier(const CarrierRecipe& recipe, Bits bin, StereoBin envelope) {
    const Real zero = real(0.0F);
    const Real index = toReal(bin);
    const auto outside = maximum(real(recipe.firstBin) - index, index - real(recipe.lastBin)) > zero;
    const Real left = choose(outside, zero, envelope.left);
    const Real right = choose(outside, zero, envelope.right);
    // Bins 0 and N/2 of a real signal have no imaginary part.
    const Real imaginary = minimum(minimum(index, real(recipe.nyquistBin) - index), real(recipe.imaginary));

    const ComplexBin m = blendedNoise(recipe, recipe.now.mid, recipe.next.mid, bin);
    const ComplexBin s = blendedNoise(recipe, recipe.now.side, recipe.next.side, bin);
    const ComplexBin mid{m.re * real(recipe.mid), m.im * real(recipe.mid) * imaginary};
    const ComplexBin side{s.re * real(recipe.side), s.im * real(recipe.side) * imaginary};
    return {{(mid.re + side.re) * left, (mid.im + side.im) * left},
            {(mid.re - side.re) * right, (mid.im - side.im) * right}};
}
