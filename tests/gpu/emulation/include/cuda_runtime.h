#pragma once

// The part of the CUDA runtime that gpu/ uses, for the host. Names and codes are CUDA's. See Emulation.h.
// NOLINTBEGIN(readability-identifier-naming)

#include <algorithm>
#include <bit>
#include <cstddef>
#include <functional>

#define __global__
#define __device__
#define __host__
#define __launch_bounds__(threads)

inline constexpr int CUDART_VERSION = 13'000;

enum cudaError_t {
    cudaSuccess = 0,
    cudaErrorInvalidValue = 1,
    cudaErrorMemoryAllocation = 2,
    cudaErrorStubLibrary = 34,
    cudaErrorInsufficientDriver = 35,
    cudaErrorNoDevice = 100,
    cudaErrorNoKernelImageForDevice = 209,
    cudaErrorNotReady = 600,
    cudaErrorLaunchFailure = 719,
    cudaErrorUnknown = 999,
};

enum cudaMemcpyKind { cudaMemcpyHostToDevice = 1, cudaMemcpyDeviceToHost = 2, cudaMemcpyDeviceToDevice = 3 };
enum cudaDeviceAttr { cudaDevAttrClockRate = 13 };
inline constexpr unsigned cudaStreamNonBlocking = 1;

using cudaStream_t = struct CUstream_st*;

struct cudaDeviceProp {
    char name[256];
    std::size_t totalGlobalMem;
    int major;
    int minor;
    int multiProcessorCount;
};

struct cudaFuncAttributes {};

struct dim3 {
    dim3(unsigned alongX = 1, unsigned alongY = 1) : x(alongX), y(alongY) {}
    unsigned x;
    unsigned y;
};

inline thread_local dim3 threadIdx;
inline thread_local dim3 blockIdx;
inline thread_local dim3 blockDim;

inline int __float_as_int(float value) {
    return std::bit_cast<int>(value);
}

/// Threads run one after another.
inline void atomicMax(int* address, int value) {
    *address = std::max(*address, value);
}

inline void atomicAdd(float* address, float value) {
    *address += value;
}

/// Makes every later call fail.
void __trap();

const char* cudaGetErrorString(cudaError_t error);
cudaError_t cudaGetLastError();
cudaError_t cudaGetDeviceCount(int* count);
cudaError_t cudaDriverGetVersion(int* version);
cudaError_t cudaGetDeviceProperties(cudaDeviceProp* properties, int number);
cudaError_t cudaDeviceGetAttribute(int* value, cudaDeviceAttr attribute, int number);
cudaError_t cudaRuntimeGetVersion(int* version);
cudaError_t cudaSetDevice(int number);
cudaError_t cudaMemGetInfo(std::size_t* free, std::size_t* total);
cudaError_t cudaMalloc(void** memory, std::size_t bytes);
cudaError_t cudaMallocHost(void** memory, std::size_t bytes);
cudaError_t cudaFree(void* memory);
cudaError_t cudaFreeHost(void* memory);
cudaError_t cudaDeviceGetStreamPriorityRange(int* least, int* greatest);
cudaError_t cudaStreamCreateWithPriority(cudaStream_t* stream, unsigned flags, int priority);
cudaError_t cudaStreamDestroy(cudaStream_t stream);
cudaError_t cudaStreamQuery(cudaStream_t stream);
cudaError_t cudaMemcpyAsync(void* to, const void* from, std::size_t bytes, cudaMemcpyKind kind, cudaStream_t stream);
cudaError_t cudaMemsetAsync(void* memory, int value, std::size_t bytes, cudaStream_t stream);

cudaError_t emulatedLaunch(const void* kernel, std::function<void()> thread, dim3 grid, dim3 block,
                           cudaStream_t stream);
cudaError_t emulatedKernelLoad(const void* kernel);

template <class Arguments>
cudaError_t cudaLaunchKernel(void (*kernel)(Arguments), dim3 grid, dim3 block, void** arguments,
                             std::size_t /*sharedBytes*/, cudaStream_t stream) {
    return emulatedLaunch(
        reinterpret_cast<const void*>(kernel),
        [kernel, copy = *static_cast<Arguments*>(arguments[0])] { kernel(copy); }, grid, block, stream);
}

template <class Kernel>
cudaError_t cudaFuncGetAttributes(cudaFuncAttributes* /*attributes*/, Kernel* kernel) {
    return emulatedKernelLoad(reinterpret_cast<const void*>(kernel));
}

// NOLINTEND(readability-identifier-naming)
