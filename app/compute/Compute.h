#pragma once

// The one place that chooses the back end.

#include "app/compat/ComputeBridge.h" // programs written for a release expect its names here
#include "app/compute/CudaModule.h"
#include "engine/base/WorkerPool.h"
#include "engine/tail/GpuFailover.h"
#include "engine/tail/StretchProcessor.h"
#include "engine/tail/ViewAxis.h"

#include <functional>
#include <memory>
#include <string>

namespace spectrail {

enum class BackendChoice { Auto, Cpu, Cuda };

struct ComputeOptions {
    BackendChoice backend = BackendChoice::Auto;
    int threads = 0; ///< 0 is one for each core
    bool live = false;
    /// Replaces loadCudaModule, if it is set. It runs on another thread, which may outlive the Compute.
    GpuStarter loadGpu = {};
    /// As GpuOptions::device. If it is empty, the environment variable SPECTRAIL_GPU is used.
    std::string gpu = {};
    /// A render waits while the GPU starts. If this returns true, it stops waiting. Any thread may call it.
    std::function<bool()> isCancelled = {};
    /// A GPU that takes longer than this to start, or to plan for one group, has failed.
    double gpuLimitSeconds = 60;
};

/// The threads and the back end that engines run on.
class Compute : public ComputeBridge<Compute> {
public:
    /// Throws Error if CUDA is demanded and cannot be had. Otherwise nothing of CUDA is loaded until a group needs it.
    explicit Compute(const ComputeOptions& options);

    WorkerPool& pool() { return pool_; }
    TailBackend& tailBackend() { return *backend_; }

    /// Sets the length of the render for engines whose EngineConfig::renderSeconds is 0.
    void expectAudio(double seconds);

    /// What computes the tails now, and why.
    std::string description() const;

    /// Whether there is a GPU to try or in use, which has not failed.
    bool mayUseGpu() const { return failover_ != nullptr && !failover_->isGpuRuledOut(); }

    /// A message for the user once the GPU has failed, and nothing until then.
    std::string gpuFailure() const;

    static std::unique_ptr<SpectrumMeter> makeSpectrumMeter(int sampleRate, int size);

    /// It runs on the CPU, since a GPU would have to be sent the whole window for each hop.
    std::unique_ptr<StretchProcessor> makeStretchProcessor(const GroupShape& shape);

    /// For the status line: the description, or just "CPU" where there is no card and so nothing to remedy.
    std::string summary() const;

    /// For measuring the CPU without ever starting a GPU.
    TailBackend& cpuTailBackend() { return failover_ != nullptr ? failover_->cpu() : *backend_; }

    /// Starts a thread at the caller's priority that plans all of the CPU's transforms until the handle is released.
    /// Without it, a thread of low priority could hold the planner's lock while a live voice waits to be built.
    static std::shared_ptr<void> startPlannerThread();

private:
    WorkerPool pool_;
    std::unique_ptr<TailBackend> backend_;
    GpuFailover* failover_ = nullptr;
    std::string whyNoGpu_;
    bool lacksCard_ = false;
};

} // namespace spectrail
