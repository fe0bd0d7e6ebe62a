#pragma once

#include "engine/tail/Backend.h"

#include <atomic>
#include <mutex>

namespace spectrail {

/// Runs groups on a GPU for as long as that works, and on the CPU otherwise.
///
/// A failed device cannot be read. So each GPU group keeps a recent copy of its state and the input since then; on a
/// failure the CPU restores the copy and replays that input, and the tail carries on as if nothing had happened.
class FailoverBackend : public Backend {
public:
    struct Policy {
        /// Groups with fewer voices x frames than this stay on the CPU, where they cost less than a launch.
        std::int64_t leastGpuFrames = 0;
        /// Whether a group that the GPU refuses to build is an error, rather than work for the CPU.
        bool insist = false;
        /// Between copies of the state. Longer means less traffic, and a longer replay.
        double checkpointSeconds = 0.25;
    };

    FailoverBackend(std::unique_ptr<Backend> gpu, std::unique_ptr<Backend> cpu, const Policy& policy);

    /// Says where the groups run at this moment, and why.
    std::string description() const override;
    std::unique_ptr<TailProcessor> makeProcessor(const GroupShape& shape) override;
    std::uint64_t hostBytes(const GroupShape& shape) const override;

    /// What made a running group leave the GPU, or nothing. No new group goes there after that.
    std::string failure() const;

private:
    class Guarded;

    bool suitsGpu(const GroupShape& shape) const;
    void remember(std::string& slot, const std::string& cause);

    std::unique_ptr<Backend> gpu_;
    std::unique_ptr<Backend> cpu_;
    Policy policy_;
    std::atomic<int> groupsOnGpu_ = 0;
    std::atomic<std::uint64_t> refusedBytes_ = 0;
    mutable std::mutex mutex_;
    std::string failure_;
    std::string refusal_;
};

} // namespace spectrail
