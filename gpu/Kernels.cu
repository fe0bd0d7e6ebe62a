#include "gpu/Kernels.h"

#include "engine/tail/ScalarBins.h"

#include <array>

// Threads along x are neighbouring samples or bins, so that memory accesses coalesce, and y is the voice or the block.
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

__global__ void windowKernel(WindowArguments in) {
    const BlockGeometry geometry = in.batch.geometry;
    const int sample = threadAlongX();
    if (sample >= geometry.size())
        return;
    const int hop = static_cast<int>(blockIdx.y);
    const std::size_t frame = (in.firstFrame + hop * geometry.hop() + sample) % in.historyFrames;
    for (std::size_t channel = 0; channel < 2; ++channel)
        in.blocks[(std::size_t{2} * hop + channel) * geometry.size() + sample] =
            in.history[2 * frame + channel] * in.window[sample];
}

/// Detector, follower, link, noise, band and width.
///
/// A thread does not stay with a bin. It travels with one envelope value as that drifts, so that it can do all the hops
/// of a batch without meeting another thread. A value that drifts out at one end comes in at the other as zero.
__global__ void __launch_bounds__(threadsPerBlock) shapeKernel(ShapeArguments in) {
    const BlockGeometry geometry = in.batch.geometry;
    const int bins = geometry.bins();
    int bin = threadAlongX();
    if (bin >= bins)
        return;
    const std::size_t voiceIndex = blockIdx.y;
    const TailCoefficients voice = in.coefficients[voiceIndex];
    const std::size_t left = voiceIndex * 2 * bins;
    const std::size_t right = left + bins;

    scalar::StereoBin envelope{in.envelopesBefore[left + bin], in.envelopesBefore[right + bin]};
    for (int hop = 0; hop < in.batch.hops; ++hop) {
        const std::int64_t end = in.batch.start + std::int64_t{hop + 1} * geometry.hop();
        bin += geometry.driftAt(end, voice.driftBins);
        if (bin < 0 || bin >= bins) {
            bin = (bin % bins + bins) % bins;
            envelope = {0, 0};
        }

        const cufftComplex* analysis = in.analysis + std::size_t{2} * hop * bins;
        const scalar::StereoBin magnitude =
            voice.listening ? scalar::moved(voice.transposeStep, voice.shiftBins, MagnitudesOf{analysis},
                                            MagnitudesOf{analysis + bins}, bins, bin)
                            : scalar::StereoBin{0, 0};
        envelope = scalar::nextEnvelope(voice, envelope, magnitude, in.release[voiceIndex * bins + bin]);

        const scalar::StereoComplexBin shaped =
            scalar::shapedCarrier(carrierRecipe(voice, geometry, end, in.blend), bin, envelope);
        cufftComplex* spectra = in.spectra + (voiceIndex * in.batch.hops + hop) * 2 * bins;
        spectra[bin] = {shaped.left.re, shaped.left.im};
        spectra[bins + bin] = {shaped.right.re, shaped.right.im};
    }
    in.envelopesAfter[left + bin] = envelope.left;
    in.envelopesAfter[right + bin] = envelope.right;
}

__global__ void overlapKernel(OverlapArguments in) {
    const BlockGeometry geometry = in.batch.geometry;
    const std::size_t channel = threadAlongX() >> geometry.hopLog2;
    const int frame = threadAlongX() & (geometry.hop() - 1);
    if (channel >= 2)
        return;
    const std::size_t voice = blockIdx.y;
    const std::size_t hops = in.batch.hops;
    float& overlap = in.overlap[(voice * 2 + channel) * geometry.hop() + frame];

    float carried = overlap;
    for (std::size_t hop = 0; hop < hops; ++hop) {
        const std::int64_t end = in.batch.start + static_cast<std::int64_t>(hop + 1) * geometry.hop();
        const float* block = in.blocks + ((voice * hops + hop) * 2 + channel) * geometry.size();
        in.tails[((voice * 2 + channel) * hops + hop) * geometry.hop() + frame] =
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

template <class Arguments>
void launchOver(void (*kernel)(Arguments), int alongX, int alongY, Arguments arguments, const Stream& stream) {
    const dim3 grid((alongX + threadsPerBlock - 1) / threadsPerBlock, alongY);
    std::array<void*, 1> pointers{&arguments};
    check(cudaLaunchKernel(kernel, grid, dim3(threadsPerBlock), pointers.data(), 0, stream.handle()),
          "launching a kernel");
}

template <class Arguments>
void load(void (*kernel)(Arguments)) {
    cudaFuncAttributes attributes{};
    check(cudaFuncGetAttributes(&attributes, kernel), "loading the kernels");
}

} // namespace

void launch(const WindowArguments& arguments, const Stream& stream) {
    launchOver(windowKernel, arguments.batch.geometry.size(), arguments.batch.hops, arguments, stream);
}

void launch(const ShapeArguments& arguments, const Stream& stream) {
    launchOver(shapeKernel, arguments.batch.geometry.bins(), arguments.batch.voices, arguments, stream);
}

void launch(const OverlapArguments& arguments, const Stream& stream) {
    launchOver(overlapKernel, 2 * arguments.batch.geometry.hop(), arguments.batch.voices, arguments, stream);
}

void launch(const ColumnArguments& arguments, const Stream& stream) {
    launchOver(columnKernel, viewRows, arguments.voices, arguments, stream);
}

void loadKernels() {
    load(windowKernel);
    load(shapeKernel);
    load(overlapKernel);
    load(columnKernel);
}

} // namespace spectrail::gpu
