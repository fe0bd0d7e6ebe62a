#include "gpu/WorkspacePool.h"

#include "engine/base/Units.h"
#include "gpu/Devices.h"

#include <algorithm>
#include <cstdint>
#include <stdexcept>
#include <utility>

namespace spectrail::gpu {
namespace {

/// Neither idle workspaces nor a new pair with room may take more than one part in this many of the memory.
constexpr std::uint64_t spareMemoryParts = 4;

struct MemoryInfo {
    std::size_t freeBytes = 0;
    std::size_t totalBytes = 0;
};

MemoryInfo memoryInfo() {
    MemoryInfo info;
    check(cudaMemGetInfo(&info.freeBytes, &info.totalBytes), "asking for the GPU's memory");
    return info;
}

} // namespace

WorkspacePool::WorkspacePool(int device, const GpuOptions& options)
    : device_(device), live_(options.live), timeoutSeconds_(options.timeoutSeconds) {}

WorkspacePool::~WorkspacePool() {
    if (freeIdle())
        return;
    // Freeing would hang as the device does, so this memory stays until the process ends.
    static std::mutex mutex;
    static union Leaked {
        Leaked() : entries() {}
        ~Leaked() {}
        std::list<Entry> entries;
    } leaked;
    const std::scoped_lock lock(mutex);
    leaked.entries.splice(leaked.entries.end(), entries_);
}

WorkspacePool::Lease WorkspacePool::acquire(const std::shared_ptr<WorkspacePool>& pool, const GroupShape& shape) {
    selectDevice(pool->device_);
    Lease lease(pool->reserve(shape), {pool});
    lease->silence();
    return lease;
}

Workspace* WorkspacePool::reserve(const GroupShape& shape) {
    const std::scoped_lock lock(mutex_);
    const auto fits = [&](const Entry& entry) {
        return entry.warm && !entry.inUse && entry.workspace.size.serves(shape);
    };
    const auto idle = std::ranges::count_if(entries_, fits);
    // A new group leaves the last spare workspace to the group that it was made for, if there is memory for a pair of
    // its own.
    if (idle == 0 || (idle == 1 && shape.startsGroup && affordsPair(shape)))
        grow(shape);
    Entry& smallest = *std::ranges::min_element(
        entries_, {}, [&](const Entry& entry) { return std::pair(!fits(entry), entry.workspace.capacity.voices); });
    smallest.inUse = true;
    return &smallest.workspace;
}

void WorkspacePool::release(const Workspace* workspace) {
    const std::scoped_lock lock(mutex_);
    for (Entry& entry : entries_)
        entry.inUse = entry.inUse && &entry.workspace != workspace;
    if (live_ && std::ranges::none_of(entries_, &Entry::inUse))
        freeIdle();
}

bool WorkspacePool::affordsPair(const GroupShape& shape) const {
    return live_ && workspacesPerGroup * WorkspaceSize::withRoom(shape).deviceBytes() <=
                        memoryInfo().freeBytes / spareMemoryParts;
}

void WorkspacePool::grow(const GroupShape& shape) {
    std::uint64_t idleBytes = 0;
    for (const Entry& entry : entries_)
        idleBytes += entry.isIdle() ? entry.workspace.size.deviceBytes() : 0;
    const std::uint64_t needed = WorkspaceSize(shape).deviceBytes();
    MemoryInfo memory = memoryInfo();
    if (idleBytes > 0 && (needed > memory.freeBytes || idleBytes > memory.totalBytes / spareMemoryParts)) {
        freeIdle();
        memory = memoryInfo();
    }
    if (needed > memory.freeBytes)
        throw std::runtime_error("not enough GPU memory: voices of size " + formatCount(shape.size) + " need " +
                                 formatBytes(needed) + ", and " + formatBytes(memory.freeBytes) + " are free");

    const bool spare = affordsPair(shape);
    for (int count = 0; count < (spare ? workspacesPerGroup : 1); ++count) {
        Entry& entry =
            entries_.emplace_back(spare ? WorkspaceSize::withRoom(shape) : WorkspaceSize(shape), timeoutSeconds_);
        entry.workspace.warmUp();
        entry.warm = true;
    }
}

/// Returns false, and frees nothing, if the device hangs.
bool WorkspacePool::freeIdle() {
    if (entries_.empty())
        return true;
    dismiss(cudaSetDevice(device_));
    if (std::ranges::any_of(entries_, [](const Entry& entry) {
            return !entry.inUse && (entry.workspace.stream.hangs() || entry.workspace.checkpointStream.hangs());
        }))
        return false;
    entries_.remove_if([](const Entry& entry) { return entry.isIdle(); });
    return true;
}

} // namespace spectrail::gpu
