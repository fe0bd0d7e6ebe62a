// The per-bin formulas of the tail (docs/algorithm.md), written once for every back end.
//
// Include this inside a namespace that has defined the vocabulary below, for one bin or for a SIMD vector of bins.
// ScalarBins.h is the plainest example.
//
//   SPECTRAIL_BIN_FORMULA     what precedes each function
//   Real, Bits                32-bit floats and unsigned integers, with the usual operators
//   real(x), bits(x)          a constant in every lane
//   shiftRight<n>(Bits)       toReal(Bits) and toBits(Real), for 0 to 2^24, rounding down
//   gather(values, Bits)      values[index]; in a vector, the indices never fall
//   minimum, maximum, squareRoot, raise(base, exponent), logarithm, expMinusOne, choose(condition, ifTrue, ifFalse)
//   multiplyAdd(a, b, c)      a b + c, rounded alike wherever it stands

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

SPECTRAIL_BIN_FORMULA Real clamped(Real value, Real low, Real high) {
    return minimum(maximum(value, low), high);
}

/// Where a bin of a stretched spectrum lies over the former bins, each of which counts as a strip one bin wide.
struct Strips {
    Real first; ///< the number of the lowest strip that it touches
    Real from;  ///< its two edges, counted from the lower edge of that strip
    Real to;
};

/// `fixed` / transposeUnit, rounded down to a float.
SPECTRAIL_BIN_FORMULA Real fractionOf(Bits fixed) {
    return toReal(shiftRight<8>(fixed)) * real(1.0F / (1 << 24));
}

/// Of `source`, a whole number from 0 to the last bin, where one bin takes in `fixedStep` / transposeUnit former ones.
SPECTRAIL_BIN_FORMULA Strips stripsUnder(std::int64_t fixedStep, Real source) {
    // The lower edge is source * step + offset. Wrapping integers give its fraction exactly, at any size, and with
    // that taken off a float is near enough to give its whole part. The lift keeps the edge of bin 0 from being
    // negative.
    const std::int64_t offset = (transposeUnit - fixedStep) / 2;
    const float step = static_cast<float>(fixedStep) / transposeUnit;
    const auto lift = static_cast<float>(8 + (fixedStep >> 32));
    const Bits wrapped =
        toBits(source) * bits(static_cast<std::uint32_t>(fixedStep)) + bits(static_cast<std::uint32_t>(offset));
    const Real fraction = fractionOf(wrapped);
    const Real first = toReal(toBits(source * real(step) +
                                     (real(static_cast<float>(offset) / transposeUnit + lift + 0.5F) - fraction))) -
                       real(lift);
    // Bin 0 also takes what lies below its edge.
    return {first, fraction * minimum(source, real(1.0F)), fraction + real(step)};
}

/// The most strips that one bin touches.
SPECTRAIL_BIN_FORMULA int stripCount(std::int64_t fixedStep) {
    return static_cast<int>((fixedStep + transposeUnit - 1) >> 32) + 1;
}

/// How much of a strip the bin covers. `index` counts from the first.
SPECTRAIL_BIN_FORMULA Real coverOf(Strips strips, int index) {
    const Real start = real(static_cast<float>(index));
    return maximum(real(0.0F), minimum(strips.to, start + real(1.0F)) - maximum(strips.from, start));
}

/// A strip of a spectrum, and the share of its energy that a bin gets. That is 0 beyond the spectrum's ends.
struct Strip {
    Bits bin;
    Real share;
};

SPECTRAIL_BIN_FORMULA Strip stripAt(Strips strips, int index, int bins) {
    const Real last = real(static_cast<float>(bins - 1));
    const Real strip = strips.first + real(static_cast<float>(index));
    return {toBits(clamped(strip, real(0.0F), last)), within(strip, last) * coverOf(strips, index)};
}

SPECTRAIL_BIN_FORMULA StereoBin withStrip(StereoBin energy, StereoBin magnitude, Real share) {
    return {multiplyAdd(magnitude.left * magnitude.left, share, energy.left),
            multiplyAdd(magnitude.right * magnitude.right, share, energy.right)};
}

/// The energy at `source` of a spectrum whose axis has been stretched. It serves transpose, pitch and keys.
///
/// A strip's energy is spread evenly, and a bin gets that of the strips that the stretch lays over it. That keeps the
/// total and, unlike moving whole bins, leaves no gaps.
template <class Magnitudes>
SPECTRAIL_BIN_FORMULA StereoBin stretchedEnergy(std::int64_t fixedStep, Magnitudes left, Magnitudes right, int bins,
                                                Real source) {
    const Strips strips = stripsUnder(fixedStep, source);
    StereoBin energy{real(0.0F), real(0.0F)};
    for (int index = 0; index < stripCount(fixedStep); ++index) {
        const Strip strip = stripAt(strips, index, bins);
        energy = withStrip(energy, {gather(left, strip.bin), gather(right, strip.bin)}, strip.share);
    }
    return energy;
}

/// The same as a magnitude.
template <class Magnitudes>
SPECTRAIL_BIN_FORMULA StereoBin stretched(std::int64_t fixedStep, Magnitudes left, Magnitudes right, int bins,
                                          Real source) {
    if (fixedStep == transposeUnit)
        return {gather(left, toBits(source)), gather(right, toBits(source))};
    const StereoBin energy = stretchedEnergy(fixedStep, left, right, bins, source);
    return {squareRoot(energy.left), squareRoot(energy.right)};
}

/// `energy` with what one note of a chord adds to it.
template <class Magnitudes>
SPECTRAIL_BIN_FORMULA StereoBin withNote(StereoBin energy, Chord::Note note, Magnitudes left, Magnitudes right,
                                         int bins, Real bin) {
    const StereoBin added = stretchedEnergy(note.step, left, right, bins, bin);
    return {multiplyAdd(added.left, real(note.power), energy.left),
            multiplyAdd(added.right, real(note.power), energy.right)};
}

/// What `bin` reads of a spectrum that is stretched by `fixedStep` and then moved up by `shiftBins`.
template <class Magnitudes>
SPECTRAIL_BIN_FORMULA StereoBin moved(std::int64_t fixedStep, int shiftBins, Magnitudes left, Magnitudes right,
                                      int bins, Bits bin) {
    const Real last = real(static_cast<float>(bins - 1));
    const Real shifted = toReal(bin) - real(static_cast<float>(shiftBins));
    const Real present = within(shifted, last) * within(toReal(bin), last);
    const StereoBin value = stretched(fixedStep, left, right, bins, clamped(shifted, real(0.0F), last));
    return {value.left * present, value.right * present};
}

/// Beta. `curve` is the decay curve's factor at `bin`.
SPECTRAIL_BIN_FORMULA Real releaseOf(const TailCoefficients& voice, Bits bin, Real curve) {
    Real stretch = curve;
    if (voice.tilt != 0.0F) {
        const Real index = toReal(bin);
        const Real decades = logarithm(maximum(index, real(1.0F)) * real(1.0F / voice.pivotBin)) * real(0.43429448F);
        const Real slope = choose(index > real(0.0F), decades * real(2.0F / 3.0F), real(-1.0F));
        stretch = stretch * clamped(real(1.0F) - real(voice.tilt) * slope, real(0.0F), real(2.0F));
    }
    const Real fall = real(voice.fallPerHop) / maximum(stretch, real(1e-30F));
    return voice.follower == Follower::Arithmetic ? fall
                                                  : real(0.0F) - expMinusOne(real(0.0F) - minimum(fall, real(30.0F)));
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

/// Two whole numbers, each uniform from 0 to 65,535: the halves of a keyed MurmurHash3 finaliser.
SPECTRAIL_BIN_FORMULA ComplexBin draw(SpectrumKey key, Bits bin) {
    Bits hash = bin + bits(key.offset);
    hash = (hash ^ shiftRight<16>(hash)) * bits(0x85EBCA6BU);
    hash = (hash ^ shiftRight<13>(hash) ^ bits(key.mask)) * bits(0xC2B2AE35U);
    const Bits upper = shiftRight<16>(hash);
    return {toReal(upper), toReal((hash ^ upper) & bits(0xFFFFU))};
}

/// Each component is uniform from -`gain` to `gain`.
SPECTRAIL_BIN_FORMULA ComplexBin noise(SpectrumKey key, float gain, Bits bin) {
    const Real scale = real(gain / 32768.0F);
    const Real centre = real(gain / 32768.0F * -32767.5F);
    const ComplexBin drawn = draw(key, bin);
    return {multiplyAdd(drawn.re, scale, centre), multiplyAdd(drawn.im, scale, centre)};
}

/// One block of complex noise with its width.
SPECTRAIL_BIN_FORMULA StereoComplexBin blockNoise(const CarrierRecipe& recipe, BlockKey key, Bits bin) {
    const ComplexBin mid = noise(key.mid, recipe.mid, bin);
    ComplexBin side{real(0.0F), real(0.0F)};
    if (recipe.side != 0.0F)
        side = noise(key.side, recipe.side, bin);
    return {{mid.re + side.re, mid.im + side.im}, {mid.re - side.re, mid.im - side.im}};
}

SPECTRAIL_BIN_FORMULA ComplexBin blended(const CarrierRecipe& recipe, ComplexBin now, ComplexBin next) {
    return {multiplyAdd(next.re, real(recipe.nextWeight), now.re * real(recipe.nowWeight)),
            multiplyAdd(next.im, real(recipe.nextWeight), now.im * real(recipe.nowWeight))};
}

/// Where nextWeight is 0, it is the block `now` alone.
SPECTRAIL_BIN_FORMULA StereoComplexBin carrier(const CarrierRecipe& recipe, Bits bin) {
    const StereoComplexBin now = blockNoise(recipe, recipe.now, bin);
    const StereoComplexBin next = blockNoise(recipe, recipe.next, bin);
    return {blended(recipe, now.left, next.left), blended(recipe, now.right, next.right)};
}

/// Above 0 only outside the band.
SPECTRAIL_BIN_FORMULA Real binsBeyondBand(const CarrierRecipe& recipe, Bits bin) {
    return maximum(real(recipe.firstBin) - toReal(bin), toReal(bin) - real(recipe.lastBin));
}

SPECTRAIL_BIN_FORMULA StereoBin panned(const CarrierRecipe& recipe, StereoBin envelope) {
    return {envelope.left * real(recipe.leftGain), envelope.right * real(recipe.rightGain)};
}

/// What each component of the carrier is multiplied by, for a bin within the band. `envelope` is panned already.
SPECTRAIL_BIN_FORMULA StereoComplexBin levelsInBand(const CarrierRecipe& recipe, Bits bin, StereoBin envelope) {
    // Bins 0 and N/2 of a real signal have no imaginary part.
    const Real index = toReal(bin);
    const Real imaginary = minimum(minimum(index, real(recipe.nyquistBin) - index), real(recipe.imaginary));
    return {{envelope.left, envelope.left * imaginary}, {envelope.right, envelope.right * imaginary}};
}

/// The same for any bin.
SPECTRAIL_BIN_FORMULA StereoComplexBin carrierLevels(const CarrierRecipe& recipe, Bits bin, StereoBin envelope) {
    const Real zero = real(0.0F);
    const auto outside = binsBeyondBand(recipe, bin) > zero;
    return levelsInBand(recipe, bin, {choose(outside, zero, envelope.left), choose(outside, zero, envelope.right)});
}

/// The spectrum of the tail, for a bin within the band. `wave` is its carrier.
SPECTRAIL_BIN_FORMULA StereoComplexBin shaped(const CarrierRecipe& recipe, Bits bin, StereoComplexBin wave,
                                              StereoBin envelope) {
    const StereoComplexBin level = levelsInBand(recipe, bin, panned(recipe, envelope));
    return {{wave.left.re * level.left.re, wave.left.im * level.left.im},
            {wave.right.re * level.right.re, wave.right.im * level.right.im}};
}
