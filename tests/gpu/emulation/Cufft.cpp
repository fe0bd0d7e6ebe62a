#include "tests/gpu/emulation/Device.h"
#include "tests/support/PlainFft.h"

#include <cstring>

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

void forwardOne(const float* in, cufftComplex* out, std::size_t size) {
    spectrail::test::Spectrum values(in, in + size);
    spectrail::test::plainFft(values, -1);
    for (std::size_t bin = 0; bin <= size / 2; ++bin)
        out[bin] = {static_cast<float>(values[bin].real()), static_cast<float>(values[bin].imag())};
}

void inverseOne(cufftComplex* in, float* out, std::size_t size) {
    if (in[0].y != 0 || in[size / 2].y != 0)
        Access()->violation("cuFFT: an imaginary part at DC or Nyquist");
    spectrail::test::Spectrum half;
    for (std::size_t bin = 0; bin <= size / 2; ++bin)
        half.emplace_back(in[bin].x, in[bin].y);
    std::ranges::transform(spectrail::test::plainRealInverse(half), out,
                           [](double x) { return static_cast<float>(x); });
    std::memset(static_cast<void*>(in), 0xFF, half.size() * sizeof(cufftComplex));
}

template <class In, class Out>
cufftResult execute(cufftHandle plan, cufftType type, In* in, Out* out, void (*one)(In*, Out*, std::size_t)) {
    return withPlan(plan, [&](const Transform& transform) -> const char* {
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
        const cudaError_t queued = device->enqueue(transform.stream, [=] {
            if (!transform.ownsWorkArea)
                std::memset(transform.workArea, 0xFF, transform.workBytes);
            for (std::size_t index = 0; index < transform.batch; ++index)
                one(in + index * transform.inDistance, out + index * transform.outDistance, transform.size);
        });
        return queued == cudaSuccess ? nullptr : "a plan that was left on the default stream";
    });
}

} // namespace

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
    Access()->transforms.erase(plan);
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
    return withPlan(plan, [&](Transform& transform) -> const char* {
        const long long bins = *sizes / 2 + 1;
        if (transform.planned || rank != 1 || batch < 1 || inStride != 1 || outStride != 1 || inEmbedding == nullptr ||
            outEmbedding == nullptr)
            return "a layout that is not emulated";
        if (inDistance < (type == CUFFT_R2C ? *sizes : bins) || outDistance < (type == CUFFT_R2C ? bins : *sizes))
            return "transforms that overlap";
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
    return execute<const float>(plan, CUFFT_R2C, in, out, forwardOne);
}

cufftResult cufftExecC2R(cufftHandle plan, cufftComplex* in, float* out) {
    return execute(plan, CUFFT_C2R, in, out, inverseOne);
}
