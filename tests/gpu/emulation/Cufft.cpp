#include "tests/gpu/emulation/Device.h"
#include "tests/support/PlainFft.h"

#include <algorithm>
#include <array>
#include <bit>
#include <chrono>
#include <complex>
#include <cstdint>
#include <cstring>
#include <string>
#include <thread>
#include <utility>
#include <vector>

using emulation::Access;
using emulation::Transform;

namespace {

/// Runs `change` on a plan that exists, unless this call is to fail.
template <class Change>
cufftResult withPlan(cufftHandle plan, const Change& change) {
    const Access device;
    if (const cudaError_t failure = device->enter())
        return failure == cudaErrorMemoryAllocation ? CUFFT_ALLOC_FAILED : CUFFT_EXEC_FAILED;
    const auto found = device->transforms.find(plan);
    const char* wrong = found == device->transforms.end() ? "an unknown plan" : change(found->second);
    if (wrong == nullptr)
        return CUFFT_SUCCESS;
    device->violation(std::string("cuFFT: ") + wrong);
    return CUFFT_INVALID_VALUE;
}

void waitWhilePlanningIsStalled() {
    const auto isStalled = [] { return Access()->planningIsStalled; };
    if (isStalled())
        ++Access()->counters.stalledPlans;
    while (isStalled())
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
}

// Two real transforms are done as the real and the imaginary part of one. The second may be the first again.

void forwardPair(std::array<const float*, 2> in, std::array<cufftComplex*, 2> out, std::size_t size) {
    spectrail::test::Spectrum values(size);
    for (std::size_t n = 0; n < size; ++n)
        values[n] = {in[0][n], in[1][n]};
    spectrail::test::plainFft(values, -1);
    for (std::size_t bin = 0; bin <= size / 2; ++bin) {
        const std::complex<double> mirror = std::conj(values[(size - bin) & (size - 1)]);
        const std::complex<float> even((values[bin] + mirror) / 2.0);
        const std::complex<float> odd((values[bin] - mirror) / 2.0);
        out[0][bin] = {even.real(), even.imag()};
        out[1][bin] = {odd.imag(), -odd.real()};
    }
}

void inversePair(std::array<const cufftComplex*, 2> in, std::array<float*, 2> out, std::size_t size) {
    for (const cufftComplex* spectrum : in)
        if (spectrum[0].y != 0 || spectrum[size / 2].y != 0)
            Access()->violation("cuFFT: an imaginary part at DC or Nyquist");
    spectrail::test::Spectrum values(size);
    for (std::size_t bin = 0; bin <= size / 2; ++bin) {
        const std::complex<double> first(in[0][bin].x, in[0][bin].y);
        const std::complex<double> second(-in[1][bin].y, in[1][bin].x);
        values[(size - bin) & (size - 1)] = std::conj(first - second);
        values[bin] = first + second;
    }
    spectrail::test::plainFft(values, 1);
    const double gain = Access()->setup.inverseGain;
    for (std::size_t n = 0; n < size; ++n) {
        out[0][n] = static_cast<float>(gain * values[n].real());
        out[1][n] = static_cast<float>(gain * values[n].imag());
    }
}

bool isZero(const void* start, std::size_t bytes) {
    const auto* first = static_cast<const char*>(start);
    return *first == 0 && std::memcmp(first, first + 1, bytes - 1) == 0;
}

template <class In, class Out>
using PairFunction = void(std::array<const In*, 2>, std::array<Out*, 2>, std::size_t);

template <class In, class Out>
void runBatch(const Transform& transform, In* in, Out* out, PairFunction<In, Out>* pair) {
    std::vector<std::size_t> rows;
    for (std::size_t row = 0; row < transform.batch; ++row)
        if (isZero(in + row * transform.inDistance, transform.inDistance * sizeof(In)))
            std::memset(out + row * transform.outDistance, 0, transform.outDistance * sizeof(Out));
        else
            rows.push_back(row);
    for (std::size_t index = 0; index < rows.size(); index += 2) {
        const std::size_t first = rows[index];
        const std::size_t second = rows[std::min(index + 1, rows.size() - 1)];
        pair({in + first * transform.inDistance, in + second * transform.inDistance},
             {out + first * transform.outDistance, out + second * transform.outDistance}, transform.size);
    }
    if (transform.type == CUFFT_C2R)
        std::memset(in, 0xFF, transform.batch * transform.inDistance * sizeof(In));
    if (!transform.ownsWorkArea)
        std::memset(transform.workArea, 0xFF, transform.workBytes);
}

template <class In, class Out>
cufftResult execute(cufftHandle plan, cufftType type, In* in, Out* out, PairFunction<In, Out>* pair) {
    return withPlan(plan, [&](Transform& transform) -> const char* {
        const Access device;
        if (!transform.planned || transform.type != type)
            return "a plan of another type";
        if ((std::bit_cast<std::uintptr_t>(in) | std::bit_cast<std::uintptr_t>(out)) % sizeof(cufftComplex) != 0)
            return "a buffer that is not aligned to 8 bytes";
        if (!device->holds(in, transform.batch * transform.inDistance * sizeof(In), true) ||
            !device->holds(out, transform.batch * transform.outDistance * sizeof(Out), true))
            return "a batch that does not lie in device memory";
        if (!transform.ownsWorkArea && !device->holds(transform.workArea, transform.workBytes, true))
            return "a work area that is missing or too small";
        ++device->counters.transforms;
        device->counters.coldStarts += transform.loaded ? 0 : 1;
        transform.loaded = true;
        device->counters.transformBytes += static_cast<std::int64_t>(
            transform.batch * (transform.inDistance * sizeof(In) + transform.outDistance * sizeof(Out)));
        const cudaError_t queued = device->enqueue(transform.stream, [=] { runBatch(transform, in, out, pair); });
        return queued == cudaSuccess ? nullptr : "a plan that was left on the default stream";
    });
}

} // namespace

cufftResult cufftGetVersion(int* version) {
    *version = 12'000;
    return CUFFT_SUCCESS;
}

cufftResult cufftCreate(cufftHandle* plan) {
    const Access device;
    if (device->enter() != cudaSuccess)
        return CUFFT_ALLOC_FAILED;
    *plan = static_cast<cufftHandle>(++device->lastHandle);
    device->transforms[*plan];
    ++device->counters.acquisitions;
    return CUFFT_SUCCESS;
}

cufftResult cufftDestroy(cufftHandle plan) {
    const cufftResult result = withPlan(plan, [](const Transform& /*transform*/) { return nullptr; });
    const Access device;
    device->transforms.erase(plan);
    ++device->counters.releases;
    return result;
}

cufftResult cufftSetAutoAllocation(cufftHandle plan, int automatic) {
    return withPlan(plan, [&](Transform& transform) {
        transform.ownsWorkArea = automatic != 0;
        return transform.planned ? "a change of allocation after planning" : nullptr;
    });
}

// NOLINTBEGIN(readability-non-const-parameter): the signature is cuFFT's
cufftResult cufftMakePlanMany64(cufftHandle plan, int rank, long long* sizes, long long* inEmbedding,
                                long long inStride, long long inDistance, long long* outEmbedding, long long outStride,
                                long long outDistance, cufftType type, long long batch, std::size_t* workBytes) {
    waitWhilePlanningIsStalled();
    return withPlan(plan, [&](Transform& transform) -> const char* {
        const long long bins = *sizes / 2 + 1;
        if (transform.planned || rank != 1 || batch < 1 || inStride != 1 || outStride != 1 || inEmbedding == nullptr ||
            outEmbedding == nullptr)
            return "a layout that is not emulated";
        if (inDistance < (type == CUFFT_R2C ? *sizes : bins) || outDistance < (type == CUFFT_R2C ? bins : *sizes))
            return "transforms that overlap";
        ++Access()->counters.plans;
        transform.planned = true;
        transform.type = type;
        transform.size = *sizes;
        transform.inDistance = inDistance;
        transform.outDistance = outDistance;
        transform.batch = batch;
        *workBytes = transform.workBytes = batch * bins * sizeof(cufftComplex);
        return nullptr;
    });
}
// NOLINTEND(readability-non-const-parameter)

cufftResult cufftSetStream(cufftHandle plan, cudaStream_t stream) {
    return withPlan(plan, [&](Transform& transform) {
        transform.stream = stream;
        return nullptr;
    });
}

cufftResult cufftSetWorkArea(cufftHandle plan, void* workArea) {
    return withPlan(plan, [&](Transform& transform) {
        transform.workArea = workArea;
        return nullptr;
    });
}

cufftResult cufftExecR2C(cufftHandle plan, float* in, cufftComplex* out) {
    return execute(plan, CUFFT_R2C, in, out, forwardPair);
}

cufftResult cufftExecC2R(cufftHandle plan, cufftComplex* in, float* out) {
    return execute(plan, CUFFT_C2R, in, out, inversePair);
}
