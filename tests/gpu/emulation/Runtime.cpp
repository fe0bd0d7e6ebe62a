#include "tests/gpu/emulation/Device.h"

#include <cstring>
#include <numeric>

#include <sanitizer/asan_interface.h>
#include <sys/mman.h>
#include <unistd.h>

using emulation::Access;

namespace {

const auto pageBytes = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));

std::size_t wholePages(std::size_t bytes) {
    return (bytes + pageBytes - 1) / pageBytes * pageBytes;
}

void exposeDeviceMemory(const Access& device, bool exposed) {
    for (const auto& [base, allocation] : device->allocations)
        if (allocation.onDevice)
            mprotect(base, wholePages(allocation.bytes), exposed ? PROT_READ | PROT_WRITE : PROT_NONE);
}

cudaError_t acquire(void** memory, std::size_t bytes, bool onDevice) {
    const Access device;
    if (const cudaError_t failure = device->enter())
        return failure;
    if (bytes == 0)
        return device->violation("an allocation of nothing");
    if (onDevice && device->counters.deviceBytes + bytes > device->setup.memoryBytes)
        return cudaErrorMemoryAllocation;
    const std::size_t usable = wholePages(bytes);
    char* base =
        static_cast<char*>(mmap(nullptr, usable + 2 * pageBytes, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0)) +
        pageBytes;
    mprotect(base, usable, PROT_READ | PROT_WRITE);
    std::memset(base, 0xFF, usable); // as floats, NaN
    ASAN_POISON_MEMORY_REGION(base + bytes, usable - bytes);
    if (onDevice) {
        mprotect(base, usable, PROT_NONE);
        device->counters.deviceBytes += bytes;
    }
    device->allocations[base] = {bytes, onDevice};
    ++device->counters.acquisitions;
    *memory = base;
    return cudaSuccess;
}

void runQueue(const Access& device, std::vector<std::function<void()>>& queue) {
    if (queue.empty())
        return;
    exposeDeviceMemory(device, true);
    for (const auto& work : queue)
        work();
    queue.clear();
    exposeDeviceMemory(device, false);
}

/// As on a device, a release waits for all queued work. After a failure, that work is lost.
cudaError_t drainForRelease(const Access& device) {
    const cudaError_t result = device->enter();
    for (auto& stream : device->streams) {
        if (device->anyFailure && device->setup.sticky)
            stream.second.clear();
        runQueue(device, stream.second);
    }
    return result;
}

cudaError_t release(void* memory, bool onDevice) {
    const Access device;
    const cudaError_t result = drainForRelease(device);
    const auto found = device->allocations.find(static_cast<char*>(memory));
    if (found == device->allocations.end() || found->second.onDevice != onDevice)
        return device->violation("a release of memory that is not of that kind");
    const std::size_t usable = wholePages(found->second.bytes);
    ASAN_UNPOISON_MEMORY_REGION(found->first, usable);
    munmap(found->first - pageBytes, usable + 2 * pageBytes);
    device->counters.deviceBytes -= onDevice ? found->second.bytes : 0;
    device->allocations.erase(found);
    return result;
}

/// Visits every thread once, with a random stride that shares no factor with their number.
void runShuffled(const std::function<void()>& thread, dim3 grid, dim3 block, std::minstd_rand& random) {
    const std::uint64_t threads = std::uint64_t{grid.x} * grid.y * block.x;
    std::uint64_t stride = random() % threads;
    while (std::gcd(stride, threads) != 1)
        ++stride;
    blockDim = block;
    for (std::uint64_t step = 0, index = random() % threads; step < threads;
         ++step, index = (index + stride) % threads) {
        threadIdx.x = index % block.x;
        blockIdx = {static_cast<unsigned>(index / block.x % grid.x), static_cast<unsigned>(index / block.x / grid.x)};
        thread();
    }
}

} // namespace

const char* cudaGetErrorString(cudaError_t error) {
    if (error == cudaErrorMemoryAllocation)
        return "out of memory";
    return error == cudaErrorLaunchFailure ? "unspecified launch failure" : "invalid argument";
}

cudaError_t cudaGetLastError() {
    const Access device;
    return device->anyFailure && device->setup.sticky ? cudaErrorLaunchFailure : cudaSuccess;
}

cudaError_t cudaGetDeviceCount(int* count) {
    const Access device;
    if (const cudaError_t failure = device->enter())
        return failure;
    if (device->setup.driverVersion < CUDART_VERSION)
        return cudaErrorInsufficientDriver;
    *count = device->setup.devices;
    return *count == 0 ? cudaErrorNoDevice : cudaSuccess;
}

cudaError_t cudaDriverGetVersion(int* version) {
    const Access device;
    *version = device->setup.driverVersion;
    return device->enter();
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp* properties, int /*device*/) {
    *properties = {"Emulated GPU"};
    return Access()->enter();
}

cudaError_t cudaSetDeviceFlags(unsigned /*flags*/) {
    return Access()->enter();
}

cudaError_t emulatedKernelLoad() {
    return Access()->enter();
}

cudaError_t cudaMemGetInfo(std::size_t* free, std::size_t* total) {
    const Access device;
    *total = device->setup.memoryBytes;
    *free = *total - device->counters.deviceBytes;
    return device->enter();
}

cudaError_t cudaMalloc(void** memory, std::size_t bytes) {
    return acquire(memory, bytes, true);
}

cudaError_t cudaMallocHost(void** memory, std::size_t bytes) {
    return acquire(memory, bytes, false);
}

cudaError_t cudaFree(void* memory) {
    return release(memory, true);
}

cudaError_t cudaFreeHost(void* memory) {
    return release(memory, false);
}

cudaError_t cudaDeviceGetStreamPriorityRange(int* least, int* greatest) {
    *least = 0;
    *greatest = -5;
    return Access()->enter();
}

cudaError_t cudaStreamCreateWithPriority(cudaStream_t* stream, unsigned /*flags*/, int /*priority*/) {
    const Access device;
    if (const cudaError_t failure = device->enter())
        return failure;
    *stream = std::bit_cast<cudaStream_t>(++device->lastHandle);
    device->streams[*stream];
    ++device->counters.acquisitions;
    return cudaSuccess;
}

cudaError_t cudaStreamDestroy(cudaStream_t stream) {
    const Access device;
    const cudaError_t result = drainForRelease(device);
    return device->streams.erase(stream) == 1 ? result : device->violation("a release of an unknown stream");
}

cudaError_t cudaStreamSynchronize(cudaStream_t stream) {
    const Access device;
    if (const cudaError_t failure = device->enter())
        return failure;
    if (!device->streams.contains(stream))
        return device->violation("a wait for an unknown stream");
    ++device->counters.synchronisations;
    runQueue(device, device->streams[stream]);
    return cudaSuccess;
}

cudaError_t cudaMemcpyAsync(void* to, const void* from, std::size_t bytes, cudaMemcpyKind kind, cudaStream_t stream) {
    const Access device;
    if (const cudaError_t failure = device->enter())
        return failure;
    const bool up = kind == cudaMemcpyHostToDevice;
    if (!device->holds(to, bytes, up) || !device->holds(from, bytes, !up))
        return device->violation("a copy out of bounds, in the wrong direction, or with memory that is not pinned");
    ++device->counters.copies;
    (up ? device->counters.bytesUp : device->counters.bytesDown) += static_cast<std::int64_t>(bytes);
    return device->enqueue(stream, [=] { std::memcpy(to, from, bytes); });
}

cudaError_t cudaMemsetAsync(void* memory, int value, std::size_t bytes, cudaStream_t stream) {
    const Access device;
    if (const cudaError_t failure = device->enter())
        return failure;
    if (!device->holds(memory, bytes, true))
        return device->violation("a fill outside device memory");
    return device->enqueue(stream, [=] { std::memset(memory, value, bytes); });
}

cudaError_t emulatedLaunch(std::function<void()> thread, dim3 grid, dim3 block, cudaStream_t stream) {
    const Access device;
    if (const cudaError_t failure = device->enter())
        return failure;
    if (grid.x == 0 || grid.y == 0 || grid.y > 65'535 || block.x == 0 || block.x > 1024 || block.y != 1)
        return device->violation("a launch with dimensions that no device takes");
    ++device->counters.kernels;
    return device->enqueue(
        stream, [grid, block, body = std::move(thread)] { runShuffled(body, grid, block, Access()->random); });
}
