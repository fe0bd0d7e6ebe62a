#pragma once

#include "engine/tail/BackendModule.h"
#include "gpu/Workspace.h"

#include <algorithm>
#include <list>
#include <memory>
#include <mutex>

namespace spectrail::gpu {

/// Lends workspaces to processors, and keeps those that come back: freeing memory or a plan waits for the whole
/// device, and so for every group that plays. Any thread may call.
///
/// Live, a new workspace has room for more voices, and a twin. The processor that replaces this one gets the twin, and
/// the two take turns from then on. All are freed once no group is left. Renders keep theirs for as long as the back
/// end lives, so that the files of a batch do not each allocate and plan again.
class WorkspacePool {
public:
    static constexpr int twins = 2;

    struct GiveBack {
        std::shared_ptr<WorkspacePool> pool;
        void operator()(const Workspace* workspace) const { pool->giveBack(workspace); }
    };
    using Loan = std::unique_ptr<Workspace, GiveBack>;

    WorkspacePool(int device, const GpuOptions& options);
    ~WorkspacePool();

    /// A warm and silent one. Throws std::runtime_error with the cause.
    static Loan borrow(const std::shared_ptr<WorkspacePool>& pool, const GroupShape& shape);

    int device() const { return device_; }

private:
    struct Entry {
        Entry(const WorkspaceSize& size, double timeoutSeconds) : workspace(size, timeoutSeconds) {}

        /// Whether it may be freed. A group's journal can still need a checkpoint of the processor before.
        bool isIdle() const {
            return !lent && std::ranges::none_of(workspace.checkpoints, &CheckpointBuffer::isClaimed);
        }

        Workspace workspace;
        bool warm = false;
        bool lent = false;
    };

    Workspace* take(const GroupShape& shape);
    void giveBack(const Workspace* workspace);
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
