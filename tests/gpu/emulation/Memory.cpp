#include "tests/gpu/emulation/Device.h"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstring>
#include <utility>

#include <sanitizer/asan_interface.h>
#include <sys/mman.h>

using emulation::Access;

namespace emulation {
namespace {

// All device memory lies in one range, so that a single call hides it from the host.
constexpr std::size_t arenaBytes = std::size_t{16} << 30U;
constexpr std::size_t guardBytes = 1024;
constexpr std::size_t alignment = 256;
constexpr std::size_t keptBytes = 16 << 20; ///< of the arena stay mapped when it is empty, for the next small test

char* arena() {
    static auto* const start =
        static_cast<char*>(mmap(nullptr, arenaBytes, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0));
    return start;
}

std::size_t withGuard(std::size_t bytes) {
    return (bytes + alignment - 1) / alignment * alignment + guardBytes;
}

char* firstGapFor(const Device& device, std::size_t bytes) {
    char* gap = arena();
    for (const auto& [base, allocation] : device.allocations)
        if (allocation.onDevice) {
            if (gap + withGuard(bytes) <= base)
                break;
            gap = base + withGuard(allocation.bytes);
        }
    return gap;
}

[[gnu::no_sanitize_address]] bool isUntouched(const char* first, const char* end) {
    char all = -1;
    for (; first < end && std::bit_cast<std::uintptr_t>(first) % 8 != 0; ++first)
        all &= *first;
    std::int64_t words = -1;
    for (; first < end; first += 8)
        words &= *reinterpret_cast<const std::int64_t*>(first);
    return all == char(-1) && words == -1;
}

void forget(Device& device, char* base) {
    const Allocation allocation = device.allocations.extract(base).mapped();
    if (!allocation.onDevice) {
        ::operator delete(base);
        return;
    }
    ASAN_UNPOISON_MEMORY_REGION(base, withGuard(allocation.bytes));
    device.counters.deviceBytes -= allocation.bytes;
    if (device.counters.deviceBytes == 0 && device.arenaEnd > keptBytes)
        madvise(arena() + keptBytes, device.arenaEnd - keptBytes, MADV_DONTNEED);
    if (device.counters.deviceBytes == 0)
        device.arenaEnd = 0;
}

cudaError_t acquire(void** memory, std::size_t bytes, bool onDevice) {
    const Access device;
    if (const cudaError_t failure = device->enter())
        return failure;
    if (bytes == 0)
        return device->violation("an allocation of nothing");
    char* base = onDevice ? firstGapFor(*device, bytes) : static_cast<char*>(::operator new(bytes));
    if (onDevice) {
        const std::size_t end = base - arena() + withGuard(bytes);
        if (device->counters.deviceBytes + bytes > device->setup.memoryBytes || end > arenaBytes)
            return cudaErrorMemoryAllocation;
        device->counters.deviceBytes += bytes;
        device->arenaEnd = std::max(device->arenaEnd, end);
    } else {
        std::memset(base, 0xFF, bytes); // as floats, NaN
    }
    device->allocations[base] = {bytes, onDevice};
    ++device->counters.acquisitions;
    *memory = base;
    return cudaSuccess;
}

cudaError_t release(void* memory, bool onDevice) {
    const Access device;
    const cudaError_t result = device->drainForRelease();
    const auto found = device->allocations.find(static_cast<char*>(memory));
    if (found == device->allocations.end() || found->second.onDevice != onDevice)
        return device->violation("a release of memory that is not of that kind");
    forget(*device, found->first);
    return result;
}

} // namespace

void Device::run(Queue& queue) {
    if (queue.work.empty())
        return;
    mprotect(arena(), arenaEnd, PROT_READ | PROT_WRITE);
    for (auto& [base, allocation] : allocations)
        if (allocation.onDevice && !allocation.filled) {
            allocation.filled = true;
            std::memset(base, 0xFF, withGuard(allocation.bytes));
            ASAN_POISON_MEMORY_REGION(base + allocation.bytes, withGuard(allocation.bytes) - allocation.bytes);
        }
    for (const auto& work : queue.work)
        work();
    queue.work.clear();
    for (const auto& [base, allocation] : allocations)
        if (allocation.onDevice && !isUntouched(base + allocation.bytes, base + withGuard(allocation.bytes)))
            violation("a write past the end of device memory");
    mprotect(arena(), arenaEnd, PROT_NONE);
}

void endProcess() {
    const Access device;
    while (!device->allocations.empty())
        forget(*device, device->allocations.begin()->first);
    device->streams.clear();
    device->transforms.clear();
}

} // namespace emulation

cudaError_t cudaMemGetInfo(std::size_t* free, std::size_t* total) {
    const Access device;
    *total = device->setup.memoryBytes;
    *free = *total - device->counters.deviceBytes;
    return device->enter();
}

cudaError_t cudaMalloc(void** memory, std::size_t bytes) {
    return emulation::acquire(memory, bytes, true);
}

cudaError_t cudaMallocHost(void** memory, std::size_t bytes) {
    return emulation::acquire(memory, bytes, false);
}

cudaError_t cudaFree(void* memory) {
    return emulation::release(memory, true);
}

cudaError_t cudaFreeHost(void* memory) {
    return emulation::release(memory, false);
}
