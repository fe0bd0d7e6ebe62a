#pragma once

// The part of cuFFT that gpu/ uses, for the host. Names and codes are cuFFT's. See Emulation.h.
// NOLINTBEGIN(readability-identifier-naming)

#include <cuda_runtime.h>

enum cufftResult { CUFFT_SUCCESS = 0, CUFFT_ALLOC_FAILED = 2, CUFFT_INVALID_VALUE = 4, CUFFT_EXEC_FAILED = 6 };
enum cufftType { CUFFT_R2C = 0x2A, CUFFT_C2R = 0x2C };

using cufftHandle = int;

struct alignas(8) cufftComplex {
    float x;
    float y;
};

cufftResult cufftGetVersion(int* version);
cufftResult cufftCreate(cufftHandle* plan);
cufftResult cufftDestroy(cufftHandle plan);
cufftResult cufftSetAutoAllocation(cufftHandle plan, int automatic);
cufftResult cufftMakePlanMany64(cufftHandle plan, int rank, long long* sizes, long long* inEmbedding,
                                long long inStride, long long inDistance, long long* outEmbedding, long long outStride,
                                long long outDistance, cufftType type, long long batch, std::size_t* workBytes);
cufftResult cufftSetStream(cufftHandle plan, cudaStream_t stream);
cufftResult cufftSetWorkArea(cufftHandle plan, void* workArea);
cufftResult cufftExecR2C(cufftHandle plan, float* in, cufftComplex* out);
cufftResult cufftExecC2R(cufftHandle plan, cufftComplex* in, float* out);

// NOLINTEND(readability-identifier-naming)
