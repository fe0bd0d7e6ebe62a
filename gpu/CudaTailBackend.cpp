#include "gpu/CudaTailBackend.h"

#include "gpu/Devices.h"
#include "gpu/Processor.h"

#include <cstdint>
#include <string>

namespace spectrail::gpu {
namespace {

class CudaTailBackend : public GpuBackend {
public:
    explicit CudaTailBackend(const GpuOptions& options)
        : device_(startDevice(options.device)), live_(options.live),
          pool_(std::make_shared<WorkspacePool>(device_.number, options)) {}

    std::string description() const override { return device_.name; }

    std::unique_ptr<GpuProcessor> makeGpuProcessor(const GroupShape& shape) override {
        return std::make_unique<Processor>(shape, pool_);
    }

    std::uint64_t hostBytes(const GroupShape& shape) const override {
        return live_ ? Processor::pinnedBytes(shape) : WorkspaceSize(shape).pinnedBytes();
    }

    std::string identity() const override { return device_.identity; }

private:
    StartedDevice device_;
    bool live_;
    std::shared_ptr<WorkspacePool> pool_;
};

} // namespace

std::unique_ptr<GpuBackend> makeTailBackend(const GpuOptions& options) {
    return std::make_unique<CudaTailBackend>(options);
}

} // namespace spectrail::gpu
