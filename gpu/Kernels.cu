#include "gpu/Kernels.h"

#include "engine/tail/ScalarBins.h"

// No thread reads what another writes in the same launch, so there are no barriers.

namespace spectrail::gpu {
namespace {

constexpr int threadsPerBlock = 256;

/// A spectrum that reads as its magnitudes.
struct MagnitudesOf {
    const cufftComplex* spectrum;

    __host__ __device__ float operator[](std::int64_t bin) const {
        const cufftComplex value = spectrum[bin];
        return sqrtf(value.x * value.x + value.y * value.y);
    }
};

__device__ std::int64_t endOf(const Batch& batch, int hop) {
    return batch.start + std::int64_t{hop + 1} * batch.geometry.hop();
}

/// Both channels of one voice, as `hop` of the batch leaves them.
__device__ float* envelopeAfter(const Envelopes& envelopes, const Batch& batch, std::size_t voice, int hop) {
    const std::size_t floats = std::size_t{2} * batch.geometry.bins();
    if (hop == batch.hops - 1)
        return envelopes.after + voice * floats;
    return envelopes.between + (voice * (batch.hops - 1) + hop) * floats;
}

__device__ void store(scalar::StereoComplexBin value, cufftComplex* spectra, const Batch& batch, std::size_t slot,
                      int hop, int bin) {
    const int bins = batch.geometry.bins();
    cufftComplex* left = spectra + (slot * batch.hops + hop) * 2 * bins;
    left[bin] = {value.left.re, value.left.im};
    left[bins + bin] = {value.right.re, value.right.im};
}

__device__ void compute(const WindowArguments& in, int sample, int hop) {
    const std::size_t frame = (in.firstFrame + hop * in.batch.geometry.hop() + sample) % in.historyFrames;
    for (std::size_t channel = 0; channel < 2; ++channel)
        for (int kind = 0; kind < in.kinds; ++kind)
            in.blocks[((std::size_t{2} * hop + channel) * in.kinds + kind) * in.samples + sample] =
                in.history[2 * frame + channel] * in.windows[kind * in.samples + sample];
}

__device__ void compute(const SplitArguments& in, int bin, std::size_t block) {
    const cufftComplex* values = in.spectra + block * 2 * in.bins;
    const auto offset = [&, slopes = values + in.bins](int at) {
        return scalar::heardOffset({values[at].x, values[at].y}, {slopes[at].x, slopes[at].y});
    };
    const scalar::SplitEnergy energy =
        scalar::splitEnergy({values[bin].x, values[bin].y}, offset(bin > 0 ? bin - 1 : bin), offset(bin),
                            offset(bin + 1 < in.bins ? bin + 1 : bin), in.bins, bin);
    in.coarse[block * in.bins + bin] = {energy.noise, energy.tonal, offset(bin).re};
}

/// Each fine bin collects from the coarse bins that can reach it, so that no two threads add to one value.
__device__ void compute(const SpreadArguments& in, int fine, std::size_t block) {
    constexpr int reach = 3; // see SplitEnergy::tonal
    const int fineBins = (in.coarseBins - 1) * in.ratio + 1;
    const CoarseBin* coarse = in.coarse + block * in.coarseBins;
    float energy = coarse[(fine + in.ratio / 2) / in.ratio].noise;
    for (int bin = fine / in.ratio - reach; bin <= fine / in.ratio + 1 + reach; ++bin)
        if (bin >= 0 && bin < in.coarseBins && coarse[bin].tonal > 0)
            energy += scalar::tonalEnergyAt(coarse[bin].tonal, coarse[bin].offset, in.ratio,
                                            static_cast<float>(fine - bin * in.ratio));
    in.analysis[block * fineBins + fine] = {sqrtf(energy), 0};
}

/// Detector, follower and link; and for a voice that has a slot to itself, noise, band and width too.
///
/// A thread does not stay with a bin. It travels with one envelope value as that drifts, so that it can do all the hops
/// of a batch without meeting another thread. A value that drifts out at one end comes in at the other as zero.
__device__ void compute(const ShapeArguments& in, int firstBin, std::size_t voice) {
    const BlockGeometry geometry = in.batch.geometry;
    const int bins = geometry.bins();
    int bin = firstBin;
    const TailCoefficients& coefficients = in.coefficients[voice]; // a copy would not fit into the registers

    const VoiceRoute route = in.routes[voice];

    const float* before = in.envelopes.before + voice * 2 * bins;
    scalar::StereoBin envelope{before[bin], before[bins + bin]};
    for (int hop = 0; hop < in.batch.hops; ++hop) {
        const std::int64_t end = endOf(in.batch, hop);
        bin += geometry.driftAt(end, coefficients.driftBins);
        if (bin < 0 || bin >= bins) {
            bin = (bin % bins + bins) % bins;
            envelope = {0, 0};
        }

        const cufftComplex* analysis = in.analysis + std::size_t{2} * hop * bins;
        const scalar::StereoBin magnitude =
            coefficients.listening ? scalar::moved(coefficients.transposeStep, coefficients.shiftBins,
                                                   MagnitudesOf{analysis}, MagnitudesOf{analysis + bins}, bins, bin)
                                   : scalar::StereoBin{0, 0};
        const float release = scalar::releaseOf(coefficients, bin, route.hasCurve ? in.curves[voice * bins + bin] : 1);
        envelope = scalar::nextEnvelope(coefficients, envelope, magnitude, release);

        if (route.slot != VoiceRoute::mixed)
            store(scalar::shapedCarrier(carrierRecipe(coefficients, geometry, end, in.blend), bin, envelope),
                  in.spectra, in.batch, route.slot, hop, bin);
        else if (firstBin == 0)
            in.recipes[voice * in.batch.hops + hop] =
                carrierRecipe(coefficients, geometry, end, in.blend, coefficients.gain);
        if (route.slot == VoiceRoute::mixed || hop == in.batch.hops - 1) {
            float* after = envelopeAfter(in.envelopes, in.batch, voice, hop);
            after[bin] = envelope.left;
            after[bins + bin] = envelope.right;
        }
    }
    if (in.rings != nullptr && scalar::maximum(envelope.left, envelope.right) >= restBelow)
        *in.rings = 1;
}

__device__ bool hasPlayedBins(const TailCoefficients& voice) {
    return voice.keys || voice.purity > 0;
}

__device__ PlayedBin* playedBins(const Playing& playing, std::size_t voice, int hop) {
    return playing.bins + (voice * playing.batch.hops + hop) * playing.batch.geometry.bins();
}

/// Pitch or chord.
__device__ void compute(const PlayArguments& in, int hopAndBin, std::size_t voice) {
    const TailCoefficients& coefficients = in.playing.coefficients[voice];
    if (!hasPlayedBins(coefficients))
        return;
    const int bins = in.playing.batch.geometry.bins();
    const int hop = hopAndBin / bins;
    const int bin = hopAndBin % bins;
    const float* left = envelopeAfter(in.envelopes, in.playing.batch, voice, hop);
    scalar::StereoBin value{0, 0};
    if (coefficients.keys) {
        const Chord& chord = in.chords[voice];
        for (int note = 0; note < chord.count; ++note)
            if (bin < chord.notes[note].endBin)
                value = scalar::withNote(value, chord.notes[note], left, left + bins, bins, static_cast<float>(bin));
        value = {sqrtf(value.left), sqrtf(value.right)};
    } else {
        value = scalar::stretched(coefficients.pitchStep, left, left + bins, bins, static_cast<float>(bin));
    }
    playedBins(in.playing, voice, hop)[bin] = {value.left, value.right, 0};
}

/// The thread of a peak writes the shares within its radius. Peaks lie over two radii apart, so those never meet.
__device__ void compute(const LineArguments& in, int hopAndBin, std::size_t voice) {
    const float purity = in.playing.coefficients[voice].purity;
    const int bins = in.playing.batch.geometry.bins();
    const int radius = in.playing.lineRadius;
    const int bin = hopAndBin % bins;
    if (purity == 0 || bin == 0 || bin == bins - 1)
        return;
    PlayedBin* played = playedBins(in.playing, voice, hopAndBin / bins);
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

__device__ scalar::StereoComplexBin lineAt(const Playing& playing, std::size_t voice, int hop, int bin) {
    const PlayedBin* played = playedBins(playing, voice, hop);
    const int radius = playing.lineRadius;
    scalar::StereoBin energy{0, 0};
    for (int at = bin < radius ? 0 : bin - radius; at <= bin + radius && at < playing.batch.geometry.bins(); ++at)
        energy = {energy.left + played[at].left * played[at].left, energy.right + played[at].right * played[at].right};
    const float share = -played[bin].share;
    return scalar::line(playing.coefficients[voice], bin, {share * energy.left, share * energy.right});
}

/// Pitch, lines, noise, band and width, for the voices of a mix in their order.
__device__ void compute(const MixArguments& in, int hopAndBin, int number) {
    const Batch& batch = in.playing.batch;
    const int bins = batch.geometry.bins();
    const int hop = hopAndBin / bins;
    const int bin = hopAndBin % bins;
    const Mix mix = in.mixes[number];
    scalar::StereoComplexBin sum{{0, 0}, {0, 0}};
    for (int member = mix.firstMember; member < mix.endMember; ++member) {
        const std::size_t voice = in.members[member];
        const TailCoefficients& coefficients = in.playing.coefficients[voice];
        scalar::StereoBin envelope{0, 0};
        if (hasPlayedBins(coefficients)) {
            const PlayedBin played = playedBins(in.playing, voice, hop)[bin];
            const float kept = sqrtf(1 - fabsf(played.share));
            envelope = {played.left * kept, played.right * kept};
        } else {
            const float* left = envelopeAfter(in.envelopes, batch, voice, hop);
            envelope = scalar::stretched(coefficients.pitchStep, left, left + bins, bins, static_cast<float>(bin));
        }
        sum = added(sum, scalar::shapedCarrier(in.recipes[voice * batch.hops + hop], bin, envelope));
    }
    for (int member = mix.firstMember; member < mix.endMember; ++member) { // one loop would not fit into the registers
        const std::size_t voice = in.members[member];
        const TailCoefficients& coefficients = in.playing.coefficients[voice];
        if (coefficients.purity > 0 && bin >= coefficients.firstBin && bin <= coefficients.lastBin &&
            playedBins(in.playing, voice, hop)[bin].share < 0)
            sum = added(sum, lineAt(in.playing, voice, hop, bin));
    }
    store(sum, in.spectra, batch, mix.slot, hop, bin);
}

__device__ void compute(const OverlapArguments& in, int channelAndFrame, std::size_t slot) {
    const BlockGeometry geometry = in.batch.geometry;
    const std::size_t channel = channelAndFrame >> geometry.hopLog2;
    const int frame = channelAndFrame & (geometry.hop() - 1);
    float& overlap = in.overlap[(std::size_t{2} * in.outputs[slot] + channel) * geometry.hop() + frame];
    float* tail = in.tails + (slot * 2 + channel) * in.batch.hops * geometry.hop() + frame;
    const float* block = in.blocks + (slot * in.batch.hops * 2 + channel) * geometry.size() + frame;
    float carried = overlap;
    for (int hop = 0; hop < in.batch.hops; ++hop, tail += geometry.hop(), block += std::size_t{2} * geometry.size()) {
        const std::int64_t end = endOf(in.batch, hop);
        *tail = carried + block[geometry.readOffset(end, 0)] * in.window[frame];
        carried = block[geometry.readOffset(end, 1)] * in.window[geometry.hop() + frame];
    }
    overlap = carried;
}

__device__ void compute(const ColumnArguments& in, int row, std::size_t voice) {
    if (in.chosen[voice] == 0)
        return;
    const float* left = in.envelopes + voice * 2 * in.bins;
    float peak = 0;
    for (int bin = in.rowBins[row].first; bin < in.rowBins[row].end; ++bin)
        peak = scalar::maximum(scalar::maximum(left[bin], left[in.bins + bin]), peak);
    // Floats that are not negative have the order of their bits.
    atomicMax(reinterpret_cast<int*>(in.rows + row), __float_as_int(peak));
}

__device__ void compute(const EnergyArguments& in, int lane, std::size_t voice) {
    const float* left = in.envelopes + voice * 2 * in.bins;
    const int last = in.coefficients[voice].lastBin;
    float energy = 0;
    for (int bin = in.coefficients[voice].firstBin + lane; bin <= last; bin += EnergyArguments::lanes)
        energy += left[bin] * left[bin] + left[in.bins + bin] * left[in.bins + bin];
    atomicAdd(in.energies + voice, energy);
}

__device__ void compute(const GatherArguments& in, int index, std::size_t row) {
    if (in.sources[row] >= 0)
        in.to[row * in.rowFloats + index] = in.from[static_cast<std::size_t>(in.sources[row]) * in.rowFloats + index];
}

template <class Arguments>
__global__ void __launch_bounds__(threadsPerBlock) kernel(Arguments in) {
    if (const auto x = static_cast<int>(blockIdx.x * blockDim.x + threadIdx.x); x < in.threads().alongX)
        compute(in, x, static_cast<int>(blockIdx.y));
}

template <class Arguments>
void launchWith(Arguments arguments, const Stream& stream) {
    const dim3 grid((arguments.threads().alongX + threadsPerBlock - 1) / threadsPerBlock, arguments.threads().alongY);
    void* pointer = &arguments;
    check(cudaLaunchKernel(kernel<Arguments>, grid, dim3(threadsPerBlock), &pointer, 0, stream.handle()),
          "launching a kernel");
}

template <class... Arguments>
void load(const std::variant<Arguments...>& /*any*/) {
    cudaFuncAttributes attributes{};
    (check(cudaFuncGetAttributes(&attributes, kernel<Arguments>), "loading the kernels"), ...);
}

} // namespace

void launch(const KernelArguments& arguments, const Stream& stream) {
    std::visit([&](const auto& chosen) { launchWith(chosen, stream); }, arguments);
}

void loadKernels() {
    load(KernelArguments{});
}

} // namespace spectrail::gpu
