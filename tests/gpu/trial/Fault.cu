// Makes the GPU fail for good in this process, as a fault in a kernel would, so that the fail-over can be tried on it.

#include <cuda_runtime.h>

namespace {

__global__ void trap(int /*unused*/) {
    __trap();
}

} // namespace

/// On the device that the calling thread has selected. Returns whether the device now reports an error.
extern "C" [[gnu::visibility("default")]] bool spectrailBreakGpu() {
    cudaStream_t stream = nullptr;
    int unused = 0;
    void* argument = &unused;
    if (cudaStreamCreateWithPriority(&stream, cudaStreamNonBlocking, 0) != cudaSuccess ||
        cudaLaunchKernel(trap, dim3(1), dim3(1), &argument, 0, stream) != cudaSuccess)
        return false;
    while (cudaStreamQuery(stream) == cudaErrorNotReady) {
    }
    return cudaStreamQuery(stream) != cudaSuccess;
}
