#pragma once

#include "engine/compat/Wrappers.h"
#include "engine/tail/GpuFailover.h"

#include <memory>
#include <string>
#include <utility>

namespace spectrail {

/// GpuFailover as releases had it.
class FailoverBackend : public compat::WrappedBackend {
public:
    using GpuStarter = spectrail::GpuStarter;
    using Policy = GpuFailover::Policy;

    FailoverBackend(std::unique_ptr<Backend> gpu, std::unique_ptr<Backend> cpu, const Policy& policy)
        : WrappedBackend(std::make_unique<GpuFailover>(std::move(gpu), std::move(cpu), policy)) {}
    FailoverBackend(GpuStarter startGpu, std::unique_ptr<Backend> cpu, const Policy& policy)
        : WrappedBackend(std::make_unique<GpuFailover>(std::move(startGpu), std::move(cpu), policy)) {}

    void expectAudio(double seconds) { failover().expectAudio(seconds); }
    std::string failure() const { return failover().failure(); }

private:
    GpuFailover& failover() const { return static_cast<GpuFailover&>(wrapped()); }
};

} // namespace spectrail
