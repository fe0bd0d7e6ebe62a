#pragma once

// The state that the emulated runtime and the emulated cuFFT share.

#include "tests/gpu/emulation/Emulation.h"

#include <map>
#include <mutex>
#include <random>

#include <cufft.h>

namespace emulation {

struct Allocation {
    std::size_t bytes = 0;
    bool onDevice = false;
};

struct Transform {
    bool ownsWorkArea = true;
    bool planned = false;
    cufftType type = CUFFT_R2C;
    std::size_t size = 0;
    std::size_t inDistance = 0;
    std::size_t outDistance = 0;
    std::size_t batch = 0;
    std::size_t workBytes = 0;
    void* workArea = nullptr;
    cudaStream_t stream = nullptr;
};

struct Device {
    std::recursive_mutex mutex;
    Setup setup;
    Counters counters;
    bool anyFailure = false;
    std::vector<std::string> violations;
    std::map<char*, Allocation, std::less<>> allocations;
    std::map<cudaStream_t, std::vector<std::function<void()>>> streams;
    std::map<cufftHandle, Transform> transforms;
    std::uintptr_t lastHandle = 0;
    std::minstd_rand random;

    /// Counts a call, and returns the failure that it must report, if any.
    cudaError_t enter();

    /// Records it, and returns the code to answer with.
    cudaError_t violation(const std::string& what);

    /// Whether the bytes lie within one allocation of that kind.
    bool holds(const void* start, std::size_t bytes, bool onDevice) const;

    cudaError_t enqueue(cudaStream_t stream, std::function<void()> work);
};

/// Holds the device's lock while it lives.
class Access {
public:
    Access();
    Device* operator->() const { return &device_; }

private:
    Device& device_;
    std::scoped_lock<std::recursive_mutex> lock_;
};

} // namespace emulation
