#pragma once

// What Compute.h offered in a release, in terms of the released back-end interface.

#include "app/compute/CudaModule.h"
#include "engine/compat/FailoverBackend.h"

#include <memory>
#include <mutex>
#include <optional>

namespace spectrail {

inline std::unique_ptr<Backend> loadCudaBackend(const GpuOptions& options = {}) {
    return compat::wrap(loadCudaModule(options));
}

inline std::unique_ptr<Backend> loadBackendModule(const Path& file, const GpuOptions& options = {}) {
    return compat::wrap(loadGpuModule(file, options));
}

/// The base class through which `Owner`, which is Compute, still has its released members.
template <class Owner>
class ComputeBridge {
public:
    Backend& backend() { return wrapOnce(backend_, static_cast<Owner*>(this)->tailBackend()); }
    Backend& cpuBackend() { return wrapOnce(cpuBackend_, static_cast<Owner*>(this)->cpuTailBackend()); }

private:
    Backend& wrapOnce(std::optional<compat::WrappedBackend>& wrapper, TailBackend& inner) {
        const std::scoped_lock lock(mutex_);
        return wrapper ? *wrapper : wrapper.emplace(inner);
    }

    std::mutex mutex_;
    std::optional<compat::WrappedBackend> backend_;
    std::optional<compat::WrappedBackend> cpuBackend_;
};

} // namespace spectrail
