#pragma once

#include "engine/tail/GpuThread.h"
#include "engine/tail/TailBackend.h"

#include <atomic>
#include <cmath>
#include <cstdint>
#include <functional>
#include <memory>
#include <mutex>
#include <set>
#include <string>
#include <tuple>
#include <vector>

namespace spectrail {

class FailoverProcessor;

/// Runs groups on a GPU where that pays and for as long as it works, and on the CPU otherwise. A live group plays on
/// the CPU while the GPU is being started or prepared for it, and then moves over.
///
/// A failed device cannot be read. So each GPU group keeps a recent copy of its state and the input since then; on a
/// failure the CPU restores the copy and replays that input, and the tail carries on as if nothing had happened.
class GpuFailover : public TailBackend {
public:
    struct Policy {
        /// Groups with fewer voices x frames than this stay on the CPU, where they cost less than a launch.
        std::int64_t leastGpuFrames = 0;
        /// Whether all groups go to the GPU, and one that cannot is an error rather than work for the CPU.
        bool insist = false;
        /// Between copies of the state. Longer means less traffic, and a longer replay.
        double checkpointSeconds = 0.25;
        /// A live group goes to the GPU if the CPU's estimated load with it would be this many cores or more.
        double leastCpuLoad = 0;
        /// A render's group goes there if the GPU's estimate for all of it is this much below the CPU's.
        double leastSavedSeconds = 0;
        /// How many times as fast as one core the CPU renders.
        double cpuSpeedUp = 1;
        /// How long makeGroupProcessor waits for the GPU before it lets the CPU begin. A render always waits, so that
        /// its samples repeat.
        double patienceSeconds = HUGE_VAL;
        /// A GPU that takes longer than this to start or to build one processor has failed.
        double limitSeconds = 60;
        /// Ends a wait for the GPU if it returns true.
        std::function<bool()> isCancelled = {};
    };

    GpuFailover(std::unique_ptr<GpuBackend> gpu, std::unique_ptr<TailBackend> cpu, const Policy& policy);

    /// Has `startGpu` called once, for the first group that would go there. If the policy insists, it does so now, and
    /// throws std::runtime_error if there is no GPU.
    GpuFailover(GpuStarter startGpu, std::unique_ptr<TailBackend> cpu, const Policy& policy);

    /// Says where the groups run at this moment, and why.
    std::string description() const override;
    std::unique_ptr<GroupProcessor> makeGroupProcessor(const GroupShape& shape) override;
    std::uint64_t hostBytes(const GroupShape& shape) const override;

    /// The GPU's if such a group is running there, or if the policy insists. Otherwise, and after a failure, the CPU's.
    double estimatedHopSeconds(const GroupShape& shape, int inverses) const override;
    int estimateRevision() const override;

    /// GroupShape::renderSeconds for the shapes that have none.
    void expectAudio(double seconds) { audioSeconds_ = seconds; }

    /// Why the GPU is no longer trusted, or nothing. No new group goes there after that.
    std::string failure() const { return gpu_.status().failure; }
    bool isGpuRuledOut() const { return gpu_.status().isRuledOut(); }

    TailBackend& cpu() { return *cpu_; }

private:
    friend class FailoverProcessor;

    /// Size, hop and window.
    using Kind = std::tuple<int, int, int>;
    static Kind kindOf(const GroupShape& shape) { return {shape.size, shape.hop, shape.window}; }

    double renderSecondsOf(const GroupShape& shape) const;
    double cpuLoadOf(const GroupShape& shape, int inverses) const;
    bool suitsGpu(const GroupShape& shape, int inverses) const;
    bool relievesTheCpu(const GroupShape& shape, int inverses) const;
    std::set<Kind> kindsOnGpu() const;

    std::unique_ptr<TailBackend> cpu_;
    Policy policy_;
    GpuThread gpu_;
    std::atomic<double> audioSeconds_ = 0;

    mutable std::mutex mutex_;
    std::vector<const FailoverProcessor*> groups_;
    mutable std::set<Kind> revisedKinds_; ///< those on the GPU, when `revision_` was last raised
    mutable int revision_ = 0;
};

} // namespace spectrail
