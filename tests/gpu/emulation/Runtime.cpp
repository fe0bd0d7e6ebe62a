#include "tests/gpu/emulation/Device.h"

#include <bit>
#include <cstdint>
#include <cstring>
#include <functional>
#include <numeric>
#include <random>
#include <utility>

using emulation::Access;
using Kind = emulation::Step::Kind;

namespace {

emulation::Card cardAt(int number) {
    const Access device;
    return number < std::ssize(device->setup.cards) ? device->setup.cards[number] : emulation::Card{};
}

/// Visits 0 to `count` - 1 once each, from a random start and with a random stride that shares no factor with `count`.
template <class Visit>
void forEachShuffled(std::uint64_t count, std::minstd_rand& random, const Visit& visit) {
    std::uint64_t stride = random() % count;
    while (std::gcd(stride, count) != 1)
        ++stride;
    for (std::uint64_t step = 0, index = random() % count; step < count; ++step) {
        visit(index);
        index = index + stride < count ? index + stride : index + stride - count;
    }
}

void runShuffled(const std::function<void()>& thread, dim3 grid, dim3 block, std::minstd_rand& random) {
    blockDim = block;
    forEachShuffled(std::uint64_t{grid.x} * grid.y, random, [&](std::uint64_t place) {
        blockIdx = {static_cast<unsigned>(place % grid.x), static_cast<unsigned>(place / grid.x)};
        forEachShuffled(block.x, random, [&](std::uint64_t index) {
            threadIdx.x = static_cast<unsigned>(index);
            thread();
        });
    });
}

} // namespace

const char* cudaGetErrorString(cudaError_t error) {
    if (error == cudaErrorMemoryAllocation)
        return "out of memory";
    if (error == cudaErrorNoKernelImageForDevice)
        return "no kernel image is available for execution on the device";
    return error == cudaErrorLaunchFailure ? "unspecified launch failure" : "invalid argument";
}

void __trap() { // NOLINT(readability-identifier-naming)
    emulation::loseDevice();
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

cudaError_t cudaRuntimeGetVersion(int* version) {
    *version = CUDART_VERSION;
    return Access()->enter();
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp* properties, int number) {
    const Access device;
    const emulation::Card card = cardAt(number);
    *properties = {{}, device->setup.memoryBytes, card.capability / 10, card.capability % 10, card.multiprocessors};
    card.name.copy(properties->name, sizeof(properties->name) - 1);
    return device->enter();
}

cudaError_t cudaDeviceGetAttribute(int* value, cudaDeviceAttr /*attribute*/, int number) {
    *value = 1000 * cardAt(number).clockMhz;
    return Access()->enter();
}

cudaError_t cudaSetDevice(int number) {
    const Access device;
    if (number < 0 || number >= device->setup.devices)
        return device->violation("a device that does not exist");
    emulation::selectedDevice = number;
    return device->enter();
}

cudaError_t emulatedKernelLoad(const void* kernel) {
    const Access device;
    if (const cudaError_t failure = device->enter())
        return failure;
    device->loadedKernels.insert(kernel);
    return cardAt(emulation::selectedDevice).capability >= 75 ? cudaSuccess : cudaErrorNoKernelImageForDevice;
}

cudaError_t cudaDeviceGetStreamPriorityRange(int* least, int* greatest) {
    *least = 0;
    *greatest = -5;
    return Access()->enter();
}

cudaError_t cudaStreamCreateWithPriority(cudaStream_t* stream, unsigned /*flags*/, int priority) {
    const Access device;
    if (const cudaError_t failure = device->enter())
        return failure;
    *stream = std::bit_cast<cudaStream_t>(++device->lastHandle);
    device->streams[*stream] = {emulation::selectedDevice, priority};
    ++device->counters.acquisitions;
    return cudaSuccess;
}

cudaError_t cudaStreamDestroy(cudaStream_t stream) {
    const Access device;
    const cudaError_t result = device->drainForRelease();
    return device->streams.erase(stream) == 1 ? result : device->violation("a release of an unknown stream");
}

cudaError_t cudaStreamQuery(cudaStream_t stream) {
    const Access device;
    if (const cudaError_t failure = device->enter())
        return failure;
    if (!device->streams.contains(stream))
        return device->violation("a wait for an unknown stream");
    if (device->isStalled(device->streams[stream]))
        return cudaErrorNotReady;
    ++device->counters.synchronisations;
    device->run(device->streams[stream]);
    device->record(Kind::Finished, stream);
    return cudaSuccess;
}

cudaError_t cudaMemcpyAsync(void* to, const void* from, std::size_t bytes, cudaMemcpyKind kind, cudaStream_t stream) {
    const Access device;
    if (const cudaError_t failure = device->enter())
        return failure;
    const bool up = kind == cudaMemcpyHostToDevice;
    const bool down = kind == cudaMemcpyDeviceToHost;
    if (!device->holds(to, bytes, !down) || !device->holds(from, bytes, !up))
        return device->violation("a copy out of bounds, in the wrong direction, or with memory that is not pinned");
    ++device->counters.copies;
    if (up || down)
        (up ? device->counters.bytesUp : device->counters.bytesDown) += static_cast<std::int64_t>(bytes);
    device->record(up ? Kind::Upload : (down ? Kind::Download : Kind::DeviceCopy), stream, bytes);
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

cudaError_t emulatedLaunch(const void* kernel, std::function<void()> thread, dim3 grid, dim3 block,
                           cudaStream_t stream) {
    const Access device;
    if (const cudaError_t failure = device->enter())
        return failure;
    if (grid.x == 0 || grid.y == 0 || grid.y > 65'535 || block.x == 0 || block.x > 1024 || block.y != 1)
        return device->violation("a launch with dimensions that no device takes");
    ++device->counters.kernels;
    device->counters.coldStarts += device->loadedKernels.insert(kernel).second ? 1 : 0;
    device->launchedKernels.insert(kernel);
    device->record(Kind::Kernel, stream);
    return device->enqueue(
        stream, [grid, block, body = std::move(thread)] { runShuffled(body, grid, block, Access()->random); });
}
