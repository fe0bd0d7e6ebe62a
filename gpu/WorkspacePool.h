#pragma once

#include "engine/tail/BackendModule.h"
#include "gpu/Workspace.h"

#include <list>
#include <memory>
#include <mutex>

namespace spectrail::gpu {

/// Lends workspaces to processors, and keeps those that come back: freeing memory or a plan waits for the whole
/// device, and so for every group that plays. Any thread may call.
///
/// Live, a new workspace has room for more voices, and a twin. The processor that replaces this one gets the twin, and
/// the two take turns from then on.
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
    static Loan borrow(const std::shared_ptr<WorkspacePool>& pool, GroupShape shape);

    /// `shape` with room for half as many voices again, and at least for a few.
    static GroupShape withRoom(GroupShape shape);

    int device() const { return device_; }

private:
    struct Entry {
        Entry(const GroupShape& capacity, double timeoutSeconds) : workspace(capacity, timeoutSeconds) {}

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
