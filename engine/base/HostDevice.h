#pragma once

/// Marks a formula that both the CPU and the GPU compile.
#ifdef __CUDACC__
#define SPECTRAIL_HOST_DEVICE __host__ __device__ inline
#else
#define SPECTRAIL_HOST_DEVICE inline
#endif
