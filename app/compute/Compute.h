#pragma once

// The one place that chooses the back end.

#include "app/compute/CudaModule.h"
#include "engine/base/WorkerPool.h"
#include "engine/tail/FailoverBackend.h"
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
    /// Takes the place of loadCudaBackend.
    std::function<std::unique_ptr<Backend>()> loadGpu = {};
    /// As GpuOptions::device. If it is empty, the environment variable SPECTRAIL_GPU holds.
    std::string gpu = {};
};

/// The threads and the back end that engines run on.
class Compute {
public:
    /// Throws Error if CUDA is demanded and cannot be had. Otherwise nothing of CUDA is loaded until a group needs it.
    explicit Compute(const ComputeOptions& options);

    WorkerPool& pool() { return pool_; }
    Backend& backend() { return *backend_; }

    /// How much audio the next engine will render, so that the GPU is not started for less work than that takes.
    void expectAudio(double seconds);

    /// What computes the tails now, and why.
    std::string description() const;

    /// A message for the user once the GPU has failed, and nothing until then.
    std::string gpuFailure() const;

    static std::unique_ptr<SpectrumMeter> makeSpectrumMeter(int sampleRate, int size);

    /// For the status line: the description, or just "CPU" where there is no card and so nothing to remedy.
    std::string summary() const;

private:
    WorkerPool pool_;
    std::unique_ptr<Backend> backend_;
    FailoverBackend* failover_ = nullptr;
    std::string whyNoGpu_;
    bool lacksCard_ = false;
};

} // namespace spectrail
