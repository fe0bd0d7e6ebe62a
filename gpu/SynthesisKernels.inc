// From the envelopes to the outputs' samples. Kernels.cu includes this.

struct HopAndBin {
    int hop;
    int bin;
};

__device__ HopAndBin hopAndBinOf(const Round& round, unsigned thread) {
    const auto bins = static_cast<unsigned>(round.batch.geometry.bins());
    return {static_cast<int>(thread / bins), static_cast<int>(thread % bins)};
}

/// Whether `bin` lies in the voice's band, or at most `margin` bins outside it.
__device__ bool isNearBand(const HopConstants& hop, int bin, int margin) {
    return !(scalar::binsBeyondBand(hop.carrier, bin) > static_cast<float>(margin));
}

/// Pitch or chord. A peak one radius outside the band still reaches into it, and is sought over two more.
__device__ void compute(const PlayArguments& in, int thread, int row) {
    const int member = in.round.members.first + row;
    const auto [hopIndex, bin] = hopAndBinOf(in.round, thread);
    const HopConstants& hop = in.round.hops[member * in.round.batch.hops + hopIndex];
    if (hop.played == nullptr || !isNearBand(hop, bin, 3 * in.round.lineRadius))
        return;
    const int bins = in.round.batch.geometry.bins();
    const float* left = hop.envelopes;
    scalar::StereoBin value{0, 0};
    if (in.round.voices[member].coefficients->keys) {
        const Chord& chord = in.chords[in.members[member]];
        for (int note = 0; note < chord.count; ++note)
            if (bin < chord.notes[note].endBin)
                value = scalar::withNote(value, chord.notes[note], left, left + bins, bins, static_cast<float>(bin));
        value = {sqrtf(value.left), sqrtf(value.right)};
    } else {
        value = scalar::stretched(hop.pitchStep, left, left + bins, bins, static_cast<float>(bin));
    }
    hop.played[bin] = {value.left, value.right, 0};
}

/// The thread of a peak writes the shares within its radius. Peaks lie over two radii apart, so those never meet.
__device__ void compute(const LineArguments& in, int thread, int row) {
    const int member = in.round.members.first + row;
    const float purity = in.round.voices[member].coefficients->purity;
    const int bins = in.round.batch.geometry.bins();
    const int radius = in.round.lineRadius;
    const HopAndBin place = hopAndBinOf(in.round, thread);
    const int bin = place.bin;
    const HopConstants& hop = in.round.hops[member * in.round.batch.hops + place.hop];
    if (purity == 0 || bin == 0 || bin == bins - 1 || !isNearBand(hop, bin, radius))
        return;
    PlayedBin* played = hop.played;
    const auto energyAt = [&](int at) {
        return at >= 0 && at < bins ? scalar::energyOf({played[at].left, played[at].right}) : 0.0F;
    };
    const float peak = energyAt(bin);
    float inner = peak;
    float outer = 0;
    for (int distance = 1; distance <= 2 * radius; ++distance) {
        const float below = energyAt(bin - distance);
        const float above = energyAt(bin + distance);
        if (peak == 0 || scalar::leadOver(peak, below, static_cast<float>(-distance)) < 0 ||
            scalar::leadOver(peak, above, static_cast<float>(distance)) < 0)
            return;
        inner += distance <= radius ? below + above : 0;
        outer += distance <= radius ? 0 : below + above;
    }
    const float share = scalar::lineShare(purity, inner, outer);
    for (int at = bin < radius ? 0 : bin - radius; at <= bin + radius && at < bins; ++at)
        played[at].share = at == bin ? -share : share;
}

__device__ scalar::StereoComplexBin added(scalar::StereoComplexBin a, scalar::StereoComplexBin b) {
    return {{a.left.re + b.left.re, a.left.im + b.left.im}, {a.right.re + b.right.re, a.right.im + b.right.im}};
}

__device__ scalar::StereoComplexBin lineAt(const Round& round, int member, const PlayedBin* played, int bin) {
    const int radius = round.lineRadius;
    scalar::StereoBin energy{0, 0};
    for (int at = bin < radius ? 0 : bin - radius; at <= bin + radius && at < round.batch.geometry.bins(); ++at)
        energy = {energy.left + played[at].left * played[at].left, energy.right + played[at].right * played[at].right};
    const float share = -played[bin].share;
    return scalar::line(*round.voices[member].coefficients, bin, {share * energy.left, share * energy.right});
}

/// What shapes the noise in `bin`, for consecutive hops of one voice: the envelope after its pitch or chord, less the
/// share that goes into a line. The hops share the work of finding the strips.
template <int Hops>
__device__ void readNoiseEnvelopes(const HopConstants* hops, int bins, int bin, scalar::StereoBin (&envelopes)[Hops]) {
    if (hops->playsOwnBin) {
        for (int hop = 0; hop < Hops; ++hop)
            envelopes[hop] = {hops[hop].envelopes[bin], hops[hop].envelopes[bins + bin]};
    } else if (hops->played != nullptr) {
        for (int hop = 0; hop < Hops; ++hop) {
            const PlayedBin played = hops[hop].played[bin];
            const float rest = sqrtf(1 - fabsf(played.share));
            envelopes[hop] = {played.left * rest, played.right * rest};
        }
    } else {
        const scalar::Strips strips = scalar::stripsUnder(hops->pitchStep, static_cast<float>(bin));
        const int count = scalar::stripCount(hops->pitchStep);
        scalar::StereoBin energies[Hops] = {};
        for (int index = 0; index < count; ++index) {
            const scalar::Strip strip = scalar::stripAt(strips, index, bins);
            for (int hop = 0; hop < Hops; ++hop) {
                const float* left = hops[hop].envelopes + strip.bin;
                energies[hop] = scalar::withStrip(energies[hop], {left[0], left[bins]}, strip.share);
            }
        }
        for (int hop = 0; hop < Hops; ++hop)
            envelopes[hop] = {sqrtf(energies[hop].left), sqrtf(energies[hop].right)};
    }
}

/// Adds one voice's noise in `bin` to `sums`. Short hops share their two blocks of noise, which are drawn only once.
template <int Hops>
__device__ void addNoise(const HopConstants* hops, int bins, int bin, scalar::StereoComplexBin (&sums)[Hops]) {
    scalar::StereoBin envelopes[Hops];
    readNoiseEnvelopes(hops, bins, bin, envelopes);
    const CarrierRecipe first = hops->carrier; // a copy is loaded in a few wide reads
    scalar::StereoComplexBin now = scalar::blockNoise(first, first.now, bin);
    if (Hops == 1 && first.nextWeight == 0) {
        sums[0] = added(sums[0], scalar::shaped(first, bin, now, envelopes[0]));
        return;
    }
    scalar::StereoComplexBin next = scalar::blockNoise(first, first.next, bin);
#pragma unroll
    for (int hop = 0; hop < Hops; ++hop) {
        const CarrierRecipe& recipe = hop == 0 ? first : hops[hop].carrier;
        if (hop > 0 && recipe.nextWeight == 0) { // it has reached the next block
            now = next;
            next = scalar::blockNoise(first, recipe.next, bin);
        }
        const scalar::StereoComplexBin wave{scalar::blended(recipe, now.left, next.left),
                                            scalar::blended(recipe, now.right, next.right)};
        sums[hop] = added(sums[hop], scalar::shaped(first, bin, wave, envelopes[hop]));
    }
}

/// Pitch, lines, noise, band, width and pan, for the members of a slot in their order. A slot whose members take
/// several rounds goes on from what the round before has left in its spectrum.
template <int Hops>
__device__ void compute(const MixArguments<Hops>& in, int thread, std::size_t slot) {
    const Round& round = in.round;
    const int bins = round.batch.geometry.bins();
    const HopAndBin place = hopAndBinOf(round, thread);
    const int firstHop = place.hop * Hops;
    const int bin = place.bin;
    const auto binOf = [&](int hop, int channel) -> cufftComplex& {
        return in.spectra[((slot * round.batch.hops + firstHop + hop) * 2 + channel) * bins + bin];
    };

    Range members = in.slotTable[slot].members;
    scalar::StereoComplexBin sums[Hops] = {};
    if (members.first < round.members.first) {
        members.first = round.members.first;
        for (int hop = 0; hop < Hops; ++hop)
            sums[hop] = {{binOf(hop, 0).x, binOf(hop, 0).y}, {binOf(hop, 1).x, binOf(hop, 1).y}};
    }
    members.end = members.end < round.members.end ? members.end : round.members.end;

    const auto hopsOf = [&](int member) { return round.hops + member * round.batch.hops + firstHop; };
    for (int member = members.first; member < members.end; ++member)
        if (isNearBand(*hopsOf(member), bin, 0))
            addNoise(hopsOf(member), bins, bin, sums);

#pragma unroll
    for (int hop = 0; hop < Hops; ++hop) {
        // One loop for noise and lines would not fit into the registers.
        for (int member = members.first; in.hasLines && member < members.end; ++member)
            if (const HopConstants& voice = hopsOf(member)[hop];
                voice.played != nullptr && isNearBand(voice, bin, 0) && voice.played[bin].share < 0)
                sums[hop] = added(sums[hop], lineAt(round, member, voice.played, bin));
        binOf(hop, 0) = {sums[hop].left.re, sums[hop].left.im};
        binOf(hop, 1) = {sums[hop].right.re, sums[hop].right.im};
    }
}

__device__ void compute(const OverlapArguments& in, int channelAndFrame, std::size_t slot) {
    const BlockGeometry geometry = in.batch.geometry;
    const std::size_t channel = channelAndFrame >> geometry.hopLog2;
    const int frame = channelAndFrame & (geometry.hop() - 1);
    float& overlap = in.overlap[(std::size_t{2} * in.slotTable[slot].output + channel) * geometry.hop() + frame];
    float* tail = in.tails + (slot * 2 + channel) * in.batch.hops * geometry.hop() + frame;
    const float* block = in.blocks + (slot * in.batch.hops * 2 + channel) * geometry.size() + frame;
    float carried = overlap;
    for (int hop = 0; hop < in.batch.hops; ++hop, tail += geometry.hop(), block += std::size_t{2} * geometry.size()) {
        const std::int64_t end = in.batch.endOf(hop);
        *tail = carried + block[geometry.readOffset(end, 0)] * in.window[frame];
        carried = block[geometry.readOffset(end, 1)] * in.window[geometry.hop() + frame];
    }
    overlap = carried;
}
