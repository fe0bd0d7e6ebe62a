// The per-bin formulas of the tail (docs/algorithm.md), written once for every back end.
//
// Include this inside a namespace that has defined the vocabulary below, for one bin or for a SIMD vector of bins.
// ScalarBins.h is the plainest example.
//
//   SPECTRAIL_BIN_FORMULA     what precedes each function
//   Real, Bits                32-bit floats and unsigned integers, with the usual operators
//   real(x), bits(x)          a constant in every lane
//   shiftRight<n>(Bits)       toReal(Bits) and toBits(Real), for 0 to 2^24, rounding down
//   gather(values, Bits)      values[index]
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

/// 1 for a whole number from 0 to `last`, and 0 for any other.
SPECTRAIL_BIN_FORMULA Real within(Real index, Real last) {
    return maximum(real(0.0F), minimum(real(1.0F), minimum(index, last - index) + real(1.0F)));
}

/// The magnitude that the detector of `bin` reads, after transpose and shift.
///
/// Transposing treats a bin as a strip one bin wide with its energy spread evenly, and gives each bin the energy
/// of the strips that the stretch lays over it. That keeps the total and, unlike moving whole bins, leaves no gaps.
template <class Magnitudes>
SPECTRAIL_BIN_FORMULA Real movedMagnitude(const TailCoefficients& voice, Magnitudes magnitudes, int bins, Bits bin) {
    const Real zero = real(0.0F);
    const Real last = real(static_cast<float>(bins - 1));
    const Real shifted = toReal(bin) - real(static_cast<float>(voice.shiftBins));
    const Real present = within(shifted, last) * within(toReal(bin), last) * real(voice.listening ? 1.0F : 0.0F);
    const Real source = shifted * present;
    if (voice.transposeStep == transposeUnit)
        return gather(magnitudes, toBits(source)) * present;

    // The lower edge is source * step + offset. Wrapping integers give its fraction exactly, at any size, and with
    // that taken off a float is near enough to give its whole part. The 2 keeps the edge of bin 0 from being negative.
    const std::int64_t offset = (transposeUnit - voice.transposeStep) / 2;
    const float step = static_cast<float>(voice.transposeStep) / transposeUnit;
    const Bits wrapped = toBits(source) * bits(static_cast<std::uint32_t>(voice.transposeStep)) +
                         bits(static_cast<std::uint32_t>(offset));
    const Real fraction = toReal(shiftRight<8>(wrapped)) * real(1.0F / (1 << 24));
    const Real firstStrip =
        toReal(toBits(source * real(step) + (real(static_cast<float>(offset) / transposeUnit + 2.5F) - fraction))) -
        real(2.0F);
    const Real from = fraction * minimum(source, real(1.0F)); // bin 0 also takes what lies below its edge
    const Real to = fraction + real(step);

    Real energy = zero;
    for (int index = 0; index <= static_cast<int>(step) + 1; ++index) {
        const Real start = real(static_cast<float>(index));
        const Real exists = within(firstStrip + start, last);
        const Real magnitude = gather(magnitudes, toBits((firstStrip + start) * exists));
        energy = energy +
                 magnitude * magnitude * exists * maximum(zero, minimum(to, start + real(1.0F)) - maximum(from, start));
    }
    return squareRoot(energy) * present;
}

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
