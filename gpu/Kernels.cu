#include "gpu/Kernels.h"

#include "engine/tail/ScalarBins.h"

#include <array>

// Threads along x are neighbouring samples or bins, so that memory accesses coalesce, and y is a voice, slot or block.
// No thread reads what another writes in the same launch, so there are no barriers.

namespace spectrail::gpu {
namespace {

constexpr int threadsPerBlock = 256;

__device__ int threadAlongX() {
    return static_cast<int>(blockIdx.x * blockDim.x + threadIdx.x);
}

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

__global__ void windowKernel(WindowArguments in) {
    const int sample = threadAlongX();
    if (sample >= in.samples)
        return;
    const int hop = static_cast<int>(blockIdx.y);
    const std::size_t frame = (in.firstFrame + hop * in.batch.geometry.hop() + sample) % in.historyFrames;
    for (std::size_t channel = 0; channel < 2; ++channel)
        for (int kind = 0; kind < in.kinds; ++kind)
            in.blocks[((std::size_t{2} * hop + channel) * in.kinds + kind) * in.samples + sample] =
                in.history[2 * frame + channel] * in.windows[kind * in.samples + sample];
}

__device__ scalar::ComplexBin offsetAt(const cufftComplex* spectrum, int bins, int bin) {
    const cufftComplex value = spectrum[bin];
    const cufftComplex slope = spectrum[bins + bin];
    return scalar::heardOffset({value.x, value.y}, {slope.x, slope.y});
}

__global__ void splitKernel(SplitArguments in) {
    const int bin = threadAlongX();
    if (bin >= in.bins)
        return;
    const std::size_t block = blockIdx.y;
    const cufftComplex* spectrum = in.spectra + block * 2 * in.bins;
    const scalar::ComplexBin offset = offsetAt(spectrum, in.bins, bin);
    const scalar::SplitEnergy energy =
        scalar::splitEnergy({spectrum[bin].x, spectrum[bin].y}, offsetAt(spectrum, in.bins, bin > 0 ? bin - 1 : bin),
                            offset, offsetAt(spectrum, in.bins, bin + 1 < in.bins ? bin + 1 : bin), in.bins, bin);
    in.coarse[block * in.bins + bin] = {energy.noise, energy.tonal, offset.re};
}

/// Each fine bin collects from the coarse bins that can reach it, so that no two threads add to one value.
__global__ void spreadKernel(SpreadArguments in) {
    constexpr int reach = 3; // see SplitEnergy::tonal
    const int fineBins = (in.coarseBins - 1) * in.ratio + 1;
    const int fine = threadAlongX();
    if (fine >= fineBins)
        return;
    const std::size_t block = blockIdx.y;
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
__global__ void __launch_bounds__(threadsPerBlock) shapeKernel(ShapeArguments in) {
    const BlockGeometry geometry = in.batch.geometry;
    const int bins = geometry.bins();
    int bin = threadAlongX();
    if (bin >= bins)
        return;
    const std::size_t voice = blockIdx.y;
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
        else if (threadAlongX() == 0)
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

/// Pitch, noise, band and width, for the voices of a mix in their order.
__global__ void __launch_bounds__(threadsPerBlock) mixKernel(MixArguments in) {
    const int bins = in.batch.geometry.bins();
    const int hop = threadAlongX() / bins;
    const int bin = threadAlongX() % bins;
    if (hop >= in.batch.hops)
        return;
    const Mix mix = in.mixes[blockIdx.y];
    scalar::StereoComplexBin sum{{0, 0}, {0, 0}};
    for (int member = mix.firstMember; member < mix.endMember; ++member) {
        const std::size_t voice = in.members[member];
        const CarrierRecipe recipe = in.recipes[voice * in.batch.hops + hop];
        const float* left = envelopeAfter(in.envelopes, in.batch, voice, hop);
        const scalar::StereoBin envelope =
            scalar::stretched(in.coefficients[voice].pitchStep, left, left + bins, bins, static_cast<float>(bin));
        const scalar::StereoComplexBin shaped = scalar::shapedCarrier(recipe, bin, envelope);
        sum = {{sum.left.re + shaped.left.re, sum.left.im + shaped.left.im},
               {sum.right.re + shaped.right.re, sum.right.im + shaped.right.im}};
    }
    store(sum, in.spectra, in.batch, mix.slot, hop, bin);
}

__global__ void overlapKernel(OverlapArguments in) {
    const BlockGeometry geometry = in.batch.geometry;
    const std::size_t channel = threadAlongX() >> geometry.hopLog2;
    const int frame = threadAlongX() & (geometry.hop() - 1);
    if (channel >= 2)
        return;
    const std::size_t slot = blockIdx.y;
    const std::size_t hops = in.batch.hops;
    float& overlap = in.overlap[(std::size_t{2} * in.outputs[slot] + channel) * geometry.hop() + frame];

    float carried = overlap;
    for (int hop = 0; hop < in.batch.hops; ++hop) {
        const std::int64_t end = endOf(in.batch, hop);
        const float* block = in.blocks + ((slot * hops + hop) * 2 + channel) * geometry.size();
        in.tails[((slot * 2 + channel) * hops + hop) * geometry.hop() + frame] =
            carried + block[geometry.readOffset(end, 0) + frame] * in.window[frame];
        carried = block[geometry.readOffset(end, 1) + frame] * in.window[geometry.hop() + frame];
    }
    overlap = carried;
}

__global__ void columnKernel(ColumnArguments in) {
    const int row = threadAlongX();
    const std::size_t voice = blockIdx.y;
    if (row >= viewRows || in.chosen[voice] == 0)
        return;
    const float* left = in.envelopes + voice * 2 * in.bins;
    float peak = 0;
    for (int bin = in.rowBins[row].first; bin < in.rowBins[row].end; ++bin)
        peak = scalar::maximum(scalar::maximum(left[bin], left[in.bins + bin]), peak);
    // Floats that are not negative have the order of their bits.
    atomicMax(reinterpret_cast<int*>(in.rows + row), __float_as_int(peak));
}

__global__ void energyKernel(EnergyArguments in) {
    const std::size_t voice = blockIdx.y;
    const float* left = in.envelopes + voice * 2 * in.bins;
    const int last = in.coefficients[voice].lastBin;
    float energy = 0;
    for (int bin = in.coefficients[voice].firstBin + threadAlongX(); bin <= last; bin += threadsPerBlock)
        energy += left[bin] * left[bin] + left[in.bins + bin] * left[in.bins + bin];
    atomicAdd(in.energies + voice, energy);
}

__global__ void gatherKernel(GatherArguments in) {
    const int index = threadAlongX();
    const std::size_t row = blockIdx.y;
    if (index < in.rowFloats && in.sources[row] >= 0)
        in.to[row * in.rowFloats + index] = in.from[static_cast<std::size_t>(in.sources[row]) * in.rowFloats + index];
}

template <class Arguments>
void launchOver(void (*kernel)(Arguments), int alongX, int alongY, Arguments arguments, const Stream& stream) {
    const dim3 grid((alongX + threadsPerBlock - 1) / threadsPerBlock, alongY);
    std::array<void*, 1> pointers{&arguments};
    check(cudaLaunchKernel(kernel, grid, dim3(threadsPerBlock), pointers.data(), 0, stream.handle()),
          "launching a kernel");
}

template <class... Arguments>
void load(void (*... kernels)(Arguments)) {
    cudaFuncAttributes attributes{};
    (check(cudaFuncGetAttributes(&attributes, kernels), "loading the kernels"), ...);
}

} // namespace

void launch(const WindowArguments& arguments, const Stream& stream) {
    launchOver(windowKernel, arguments.samples, arguments.batch.hops, arguments, stream);
}

void launch(const SplitArguments& arguments, const Stream& stream) {
    launchOver(splitKernel, arguments.bins, arguments.blocks, arguments, stream);
}

void launch(const SpreadArguments& arguments, const Stream& stream) {
    launchOver(spreadKernel, (arguments.coarseBins - 1) * arguments.ratio + 1, arguments.blocks, arguments, stream);
}

void launch(const ShapeArguments& arguments, const Stream& stream) {
    launchOver(shapeKernel, arguments.batch.geometry.bins(), arguments.voices, arguments, stream);
}

void launch(const MixArguments& arguments, const Stream& stream) {
    launchOver(mixKernel, arguments.batch.hops * arguments.batch.geometry.bins(), arguments.mixCount, arguments,
               stream);
}

void launch(const OverlapArguments& arguments, const Stream& stream) {
    launchOver(overlapKernel, 2 * arguments.batch.geometry.hop(), arguments.slotCount, arguments, stream);
}

void launch(const ColumnArguments& arguments, const Stream& stream) {
    launchOver(columnKernel, viewRows, arguments.voices, arguments, stream);
}

void launch(const EnergyArguments& arguments, const Stream& stream) {
    launchOver(energyKernel, threadsPerBlock, arguments.voices, arguments, stream);
}

void launch(const GatherArguments& arguments, const Stream& stream) {
    launchOver(gatherKernel, arguments.rowFloats, arguments.rows, arguments, stream);
}

void loadKernels() {
    load(windowKernel, splitKernel, spreadKernel, shapeKernel, mixKernel, overlapKernel, columnKernel, energyKernel,
         gatherKernel);
}

} // namespace spectrail::gpu
