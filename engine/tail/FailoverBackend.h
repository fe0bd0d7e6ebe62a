#pragma once

#include "engine/tail/Backend.h"

#include <atomic>
#include <cmath>
#include <cstdint>
#include <functional>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

namespace spectrail {

class FailoverProcessor;

/// Runs groups on a GPU where that pays and for as long as it works, and on the CPU otherwise.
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
        /// A group goes to the GPU if the CPU's estimated load with it would be this many cores or more.
        double leastCpuLoad = 0;
        /// Nor does it go if all the audio to come is estimated at fewer seconds of one core than this.
        double leastCpuSeconds = 0;
    };

    /// Throws std::runtime_error with the reason why there is no GPU.
    using GpuStarter = std::function<std::unique_ptr<Backend>()>;

    FailoverBackend(std::unique_ptr<Backend> gpu, std::unique_ptr<Backend> cpu, const Policy& policy);

    /// Calls `startGpu` once, within the first makeProcessor whose group would go there.
    FailoverBackend(GpuStarter startGpu, std::unique_ptr<Backend> cpu, const Policy& policy);

    /// Says where the groups run at this moment, and why.
    std::string description() const override;
    std::unique_ptr<TailProcessor> makeProcessor(const GroupShape& shape) override;
    std::uint64_t hostBytes(const GroupShape& shape) const override;
    int interfaceVersion() const override { return backendInterfaceVersion; }

    /// The CPU's, since any group may end up there.
    double estimatedHopSeconds(const GroupShape& shape, int inverses) const override {
        return cpu_->estimatedHopSeconds(shape, inverses);
    }

    /// How long the groups that are made from now on will play. At first that is for ever.
    void expectAudio(double seconds) { audioSeconds_ = seconds; }

    /// What made a running group leave the GPU, or nothing. No new group goes there after that.
    std::string failure() const;

private:
    friend class FailoverProcessor;

    double cpuLoadOf(const GroupShape& shape) const;
    bool suitsGpu(const GroupShape& shape) const;
    Backend* startedGpu();
    void remember(std::string& slot, const std::string& cause);

    GpuStarter startGpu_;
    std::once_flag started_;
    std::unique_ptr<Backend> cpu_;
    Policy policy_;

    std::atomic<double> audioSeconds_ = HUGE_VAL;
    std::atomic<std::uint64_t> refusedBytes_ = 0;

    mutable std::mutex mutex_;
    std::unique_ptr<Backend> gpu_;
    std::vector<const FailoverProcessor*> groups_;
    std::string whyNoGpu_;
    std::string failure_;
    std::string refusal_;
};

} // namespace spectrail
