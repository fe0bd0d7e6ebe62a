#pragma once

#include "engine/tail/BackendModule.h"
#include "gpu/Workspace.h"

#include <algorithm>
#include <list>
#include <memory>
#include <mutex>

namespace spectrail::gpu {

/// Leases workspaces to processors, and caches those that are released: freeing memory or a plan waits for the whole
/// device, and so for every group that plays. Any thread may call.
///
/// A live group is double-buffered: it gets two workspaces, each with room for more voices. When its voices change, the
/// new processor gets the spare one. All are freed once no group is left. In a render they last as long as the back end
/// does, so that the files of a batch do not each allocate and plan again.
class WorkspacePool {
public:
    static constexpr int workspacesPerGroup = 2;

    struct Release {
        std::shared_ptr<WorkspacePool> pool;
        void operator()(const Workspace* workspace) const { pool->release(workspace); }
    };
    using Lease = std::unique_ptr<Workspace, Release>;

    WorkspacePool(int device, const GpuOptions& options);
    ~WorkspacePool();

    /// A warm and silent one. Throws std::runtime_error with the cause.
    static Lease acquire(const std::shared_ptr<WorkspacePool>& pool, const GroupShape& shape);

    int device() const { return device_; }

private:
    struct Entry {
        Entry(const WorkspaceSize& size, double timeoutSeconds) : workspace(size, timeoutSeconds) {}

        /// Whether it may be freed. A group's journal can still need a checkpoint of the processor before.
        bool isIdle() const {
            return !inUse && std::ranges::none_of(workspace.checkpoints, &CheckpointBuffer::isClaimed);
        }

        Workspace workspace;
        bool warm = false;
        bool inUse = false;
    };

    Workspace* reserve(const GroupShape& shape);
    void release(const Workspace* workspace);
    bool affordsPair(const GroupShape& shape) const;
    void grow(const GroupShape& shape);
    bool freeIdle();

    int device_;
    bool live_;
    double timeoutSeconds_;
    std::mutex mutex_;
    std::list<Entry> entries_;
};

} // namespace spectrail::gpu
