#include "gpu/CudaBackend.h"

#include "engine/tail/GpuEstimate.h"
#include "gpu/CudaProcessor.h"
#include "gpu/Devices.h"

#include <cstdint>
#include <string>

namespace spectrail::gpu {
namespace {

class CudaBackend : public Backend {
public:
    explicit CudaBackend(const GpuOptions& options)
        : device_(startDevice(options.device)), live_(options.live),
          pool_(std::make_shared<WorkspacePool>(device_.number, options)) {}

    std::string description() const override { return device_.name; }

    std::unique_ptr<TailProcessor> makeProcessor(const GroupShape& shape) override {
        return std::make_unique<CudaProcessor>(shape, pool_);
    }

    std::uint64_t hostBytes(const GroupShape& shape) const override {
        return live_ ? CudaProcessor::pinnedBytes(shape) : WorkspaceSize(shape).pinnedBytes();
    }

    int interfaceVersion() const override { return backendInterfaceVersion; }

    double estimatedHopSeconds(const GroupShape& shape, int inverses) const override {
        return estimatedGpuHopSeconds(shape, inverses);
    }

    std::string identity() const override { return device_.identity; }

private:
    StartedDevice device_;
    bool live_;
    std::shared_ptr<WorkspacePool> pool_;
};

} // namespace

std::unique_ptr<Backend> makeBackendWith(const GpuOptions& options) {
    return std::make_unique<CudaBackend>(options);
}

std::unique_ptr<Backend> makeBackend() {
    return makeBackendWith({});
}

} // namespace spectrail::gpu
