#include "app/compute/Compute.h"

#include "app/compute/CudaModule.h"
#include "cpu-fallback/CpuTailBackend.h"
#include "cpu-fallback/PlannerLock.h"
#include "engine/base/Threads.h"

#include <cmath>
#include <cstdlib>
#include <stdexcept>
#include <utility>

namespace spectrail {
namespace {

/// These are estimates: the point where a GPU starts to pay has not been measured. Loads and seconds are in terms of
/// TailBackend::estimatedHopSeconds, which is about four times what the work takes.
GpuFailover::Policy automaticPolicy(int threads, bool live) {
    return {.leastGpuFrames = 1 << 15,     // about 0.3 ms of one core, several times a call's launches and copies
            .leastCpuLoad = 0.5 * threads, // an eighth of the processor
            .leastSavedSeconds = 4,        // one real second, which is what starting CUDA may take
            .cpuSpeedUp = speedUpOn(threads),
            .patienceSeconds = live ? 0.2 : HUGE_VAL}; // enough for a GPU that has planned that size before
}

GpuStarter gpuStarterFor(const ComputeOptions& options) {
    if (options.loadGpu)
        return options.loadGpu;
    const char* variable = std::getenv("SPECTRAIL_GPU"); // NOLINT(concurrency-mt-unsafe): nothing sets it
    const GpuOptions gpu{.device = options.gpu.empty() && variable != nullptr ? variable : options.gpu,
                         .live = options.live,
                         .timeoutSeconds = options.live ? 2.0 : 20.0};
    return [gpu] { return loadCudaModule(gpu); };
}

/// As far as can be told without loading anything.
std::string whatTheCardLacks() {
    if (!nvidiaDriverRuns())
        return "no NVIDIA driver is installed. Install version 580 or later to use the card";
    try {
        cudaModuleFile();
        return "";
    } catch (const Error& error) {
        return error.what();
    }
}

} // namespace

Compute::Compute(const ComputeOptions& options)
    : pool_(options.threads > 0 ? options.threads : usableCores(), options.live),
      backend_(cpu::makeTailBackend(pool_)) {
    if (options.backend == BackendChoice::Cpu)
        return;
    const bool demanded = options.backend == BackendChoice::Cuda;
    if (!demanded && !options.loadGpu) {
        lacksCard_ = !nvidiaDriverRuns() && !hasNvidiaCard();
        whyNoGpu_ = lacksCard_ ? "no NVIDIA driver or card was found" : whatTheCardLacks();
        if (!whyNoGpu_.empty())
            return;
    }

    GpuFailover::Policy policy =
        demanded ? GpuFailover::Policy{.insist = true} : automaticPolicy(pool_.threads(), options.live);
    policy.checkpointSeconds = options.live ? 0.25 : 5.0;
    policy.limitSeconds = options.gpuLimitSeconds;
    policy.isCancelled = options.isCancelled;
    const GpuStarter startGpu = demanded ? gpuStarterFor(options) : withGpuCheck(gpuStarterFor(options));
    try {
        auto failover = std::make_unique<GpuFailover>(startGpu, std::move(backend_), policy);
        failover_ = failover.get();
        backend_ = std::move(failover);
    } catch (const std::runtime_error& error) {
        throw Error(std::string("CUDA cannot be used: ") + error.what() + ". Use --backend cpu or auto.");
    }
}

void Compute::expectAudio(double seconds) {
    if (failover_ != nullptr)
        failover_->expectAudio(seconds);
}

std::string Compute::description() const {
    return backend_->description() + (whyNoGpu_.empty() ? "" : ": " + whyNoGpu_);
}

std::string Compute::summary() const {
    return lacksCard_ ? "CPU" : description();
}

std::string Compute::gpuFailure() const {
    const std::string cause = failover_ == nullptr ? "" : failover_->failure();
    return cause.empty() ? "" : "The GPU failed (" + cause + "). The CPU has taken over, and the tails carry on.";
}

std::unique_ptr<SpectrumMeter> Compute::makeSpectrumMeter(int sampleRate, int size) {
    return cpu::makeSpectrumMeter(sampleRate, size);
}

std::shared_ptr<void> Compute::startPlannerThread() {
    return std::make_shared<cpu::PlannerThread>();
}

std::unique_ptr<StretchProcessor> Compute::makeStretchProcessor(const GroupShape& shape) {
    return cpu::makeStretchProcessor(shape, pool_);
}

} // namespace spectrail
