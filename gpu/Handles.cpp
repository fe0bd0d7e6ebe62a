#include "gpu/Handles.h"

#include "engine/base/Units.h"

#include <algorithm>
#include <chrono>
#include <stdexcept>
#include <string>
#include <thread>

namespace spectrail::gpu {

void check(cudaError_t result, const char* doing) {
    if (result == cudaSuccess)
        return;
    dismiss(result);
    throw std::runtime_error(std::string(doing) + ": " + cudaGetErrorString(result));
}

void check(cufftResult result, const char* doing) {
    if (result == CUFFT_SUCCESS)
        return;
    const std::string cause = result == CUFFT_ALLOC_FAILED ? "out of memory" : "cuFFT error " + std::to_string(result);
    throw std::runtime_error(std::string(doing) + ": " + cause);
}

void dismiss(cudaError_t result) {
    if (result != cudaSuccess)
        static_cast<void>(cudaGetLastError());
}

Stream::Stream(int rank, double timeoutSeconds) : timeoutSeconds_(timeoutSeconds) {
    int least = 0;
    int greatest = 0; // the lower number
    check(cudaDeviceGetStreamPriorityRange(&least, &greatest), "making a stream");
    cudaStream_t stream = nullptr;
    check(cudaStreamCreateWithPriority(&stream, cudaStreamNonBlocking, std::min(greatest + rank, least)),
          "making a stream");
    handle_.reset(stream);
}

bool Stream::isIdle() const {
    const cudaError_t result = wait(0);
    if (result != cudaErrorNotReady)
        check(result, "waiting for the device");
    return result == cudaSuccess;
}

void Stream::finish() const {
    const cudaError_t result = wait(timeoutSeconds_);
    if (result == cudaErrorNotReady) {
        timedOut_ = true;
        throw std::runtime_error("waiting for the device: no answer within " + formatExact(timeoutSeconds_) + " s");
    }
    check(result, "waiting for the device");
}

bool Stream::hangs() const {
    const cudaError_t result = wait(timedOut_ ? 0 : timeoutSeconds_);
    dismiss(result);
    timedOut_ = result == cudaErrorNotReady;
    return timedOut_;
}

/// CUDA has no wait with a time-out, so this polls. It sleeps in between, since spinning would take the cores from the
/// CPU's groups, and for an eighth of the time so far, so that it never adds much.
cudaError_t Stream::wait(double seconds) const {
    using Seconds = std::chrono::duration<double>;
    constexpr Seconds shortestSleep(20e-6);
    const auto began = std::chrono::steady_clock::now();
    for (;;) {
        const Seconds waited = std::chrono::steady_clock::now() - began; // before the query, in case we are suspended
        const cudaError_t result = cudaStreamQuery(handle());
        if (result != cudaErrorNotReady || waited.count() >= seconds)
            return result;
        std::this_thread::sleep_for(std::max(shortestSleep, waited / 8));
    }
}

FftPlan::FftPlan(cufftType type, int size, std::size_t batch, const Stream& stream) {
    auto handle = std::make_unique<cufftHandle>();
    check(cufftCreate(handle.get()), "planning a transform");
    handle_.reset(handle.release());
    check(cufftSetAutoAllocation(*handle_, 0), "planning a transform");

    long long samples = size;
    long long bins = size / 2 + 1;
    long long& in = type == CUFFT_R2C ? samples : bins;
    long long& out = type == CUFFT_R2C ? bins : samples;
    check(cufftMakePlanMany64(*handle_, 1, &samples, &in, 1, in, &out, 1, out, type, static_cast<long long>(batch),
                              &workBytes_),
          "planning a transform");
    check(cufftSetStream(*handle_, stream.handle()), "planning a transform");
}

void FftPlan::setWorkArea(void* device) const {
    check(cufftSetWorkArea(*handle_, device), "planning a transform");
}

void FftPlan::forward(float* samples, cufftComplex* spectra) const {
    check(cufftExecR2C(*handle_, samples, spectra), "transforming");
}

void FftPlan::inverse(cufftComplex* spectra, float* samples) const {
    check(cufftExecC2R(*handle_, spectra, samples), "transforming");
}

void FftPlan::Destroy::operator()(const cufftHandle* handle) const {
    if (cufftDestroy(*handle) != CUFFT_SUCCESS)
        dismiss(cudaErrorUnknown);
    delete handle;
}

} // namespace spectrail::gpu
