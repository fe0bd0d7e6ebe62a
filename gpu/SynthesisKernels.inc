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

/// What shapes the noise in `bin`: the envelope after its pitch or chord, less the share that goes into a line.
__device__ scalar::StereoBin noiseEnvelopeAt(const HopConstants& hop, int bins, int bin) {
    if (hop.playsOwnBin)
        return {hop.envelopes[bin], hop.envelopes[bins + bin]};
    if (hop.played != nullptr) {
        const PlayedBin played = hop.played[bin];
        const float rest = sqrtf(1 - fabsf(played.share));
        return {played.left * rest, played.right * rest};
    }
    const float* left = hop.envelopes;
    return scalar::stretched(hop.pitchStep, left, left + bins, bins, static_cast<float>(bin));
}

/// Pitch, lines, noise, band and width, for the members of a slot in their order. A slot whose members take several
/// rounds goes on from what the round before has left in its spectrum.
__device__ void compute(const MixArguments& in, int thread, std::size_t slot) {
    const Round& round = in.round;
    const int bins = round.batch.geometry.bins();
    const auto [hopIndex, bin] = hopAndBinOf(round, thread);
    cufftComplex* left = in.spectra + (slot * round.batch.hops + hopIndex) * 2 * bins + bin;
    cufftComplex* right = left + bins;

    Range members = in.slotTable[slot].members;
    scalar::StereoComplexBin sum{{0, 0}, {0, 0}};
    if (members.first < round.members.first) {
        members.first = round.members.first;
        sum = {{left->x, left->y}, {right->x, right->y}};
    }
    members.end = members.end < round.members.end ? members.end : round.members.end;

    const HopConstants* const first = round.hops + members.first * round.batch.hops + hopIndex;
    const HopConstants* hop = first;
    for (int member = members.first; member < members.end; ++member, hop += round.batch.hops) {
        if (!isNearBand(*hop, bin, 0))
            continue;
        const scalar::StereoBin envelope = noiseEnvelopeAt(*hop, bins, bin);
        const CarrierRecipe carrier = hop->carrier; // a copy is loaded in a few wide reads
        sum = added(sum, scalar::shapedCarrier(carrier, bin, envelope));
    }
    hop = first; // one loop for both would not fit into the registers
    for (int member = members.first; in.hasLines && member < members.end; ++member, hop += round.batch.hops)
        if (hop->played != nullptr && isNearBand(*hop, bin, 0) && hop->played[bin].share < 0)
            sum = added(sum, lineAt(round, member, hop->played, bin));
    *left = {sum.left.re, sum.left.im};
    *right = {sum.right.re, sum.right.im};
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
