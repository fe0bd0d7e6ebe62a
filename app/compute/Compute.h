#pragma once

// The one place that chooses the back end.

#include "app/system/Files.h"
#include "engine/base/WorkerPool.h"
#include "engine/tail/FailoverBackend.h"
#include "engine/tail/ViewAxis.h"

#include <functional>

namespace spectrail {

enum class BackendChoice { Auto, Cpu, Cuda };

/// Loads the CUDA module from beside the program or plug-in, or from the programs' library folder. Throws an Error that
/// names the cause.
std::unique_ptr<Backend> loadCudaBackend();

/// The same from a given file.
std::unique_ptr<Backend> loadBackendModule(const Path& file);

struct ComputeOptions {
    BackendChoice backend = BackendChoice::Auto;
    int threads = 0; ///< 0 is one for each core
    bool live = false;
    /// Takes the place of loadCudaBackend.
    std::function<std::unique_ptr<Backend>()> loadGpu = {};
};

/// The threads and the back end that engines run on.
class Compute {
public:
    /// Throws Error if CUDA is demanded and cannot be had.
    explicit Compute(const ComputeOptions& options);

    WorkerPool& pool() { return pool_; }
    Backend& backend() { return *backend_; }

    /// What computes the tails now, and why.
    std::string description() const;

    /// A message for the user once the GPU has failed, and nothing until then.
    std::string gpuFailure() const;

    static std::unique_ptr<SpectrumMeter> makeSpectrumMeter(int sampleRate, int size);

private:
    WorkerPool pool_;
    std::unique_ptr<Backend> backend_;
    const FailoverBackend* failover_ = nullptr;
    std::string whyNoGpu_;
};

} // namespace spectrail
