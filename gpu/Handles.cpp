#include "gpu/Handles.h"

#include <algorithm>
#include <stdexcept>
#include <string>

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

Stream::Stream(int rank) {
    int least = 0;
    int greatest = 0; // the lower number
    check(cudaDeviceGetStreamPriorityRange(&least, &greatest), "making a stream");
    cudaStream_t stream = nullptr;
    check(cudaStreamCreateWithPriority(&stream, cudaStreamNonBlocking, std::min(greatest + rank, least)),
          "making a stream");
    handle_.reset(stream);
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
