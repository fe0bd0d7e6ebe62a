#pragma once

// The state that the emulated runtime and the emulated cuFFT share.

#include "tests/gpu/emulation/Emulation.h"

#include <cstdint>
#include <functional>
#include <map>
#include <mutex>
#include <optional>
#include <random>
#include <set>
#include <string>
#include <vector>

#include <cufft.h>

namespace emulation {

struct Allocation {
    std::size_t bytes = 0;
    bool onDevice = false;
    bool filled = false; ///< with NaN, which for device memory waits until it is next exposed
};

struct Queue {
    int device = 0;
    int priority = 0;
    std::vector<std::function<void()>> work = {};
};

struct Transform {
    bool ownsWorkArea = true;
    bool planned = false;
    bool loaded = false;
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
    std::size_t arenaEnd = 0;
    std::map<cudaStream_t, Queue> streams;
    std::optional<int> stalledFrom;
    std::optional<std::vector<Step>> steps;
    bool planningIsStalled = false;
    std::set<const void*> loadedKernels;
    std::set<const void*> launchedKernels;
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
    void record(Step::Kind kind, cudaStream_t stream, std::size_t bytes = 0);

    bool isStalled(const Queue& queue) const {
        return !queue.work.empty() && stalledFrom && queue.priority >= *stalledFrom;
    }
    void run(Queue& queue);

    /// Enters a call that waits for all queued work. After a failure, that work is lost.
    cudaError_t drainForRelease();
};

/// As cudaSetDevice has left it for this thread.
inline thread_local int selectedDevice = 0;

/// Holds the device's lock while it lives.
class Access {
public:
    Access();
    Device* operator->() const { return &device_; }
    Device& operator*() const { return device_; }

private:
    Device& device_;
    std::scoped_lock<std::recursive_mutex> lock_;
};

} // namespace emulation
