#include "gpu/CudaBackend.h"

#include "engine/base/Units.h"
#include "gpu/CudaProcessor.h"

#include <stdexcept>

namespace spectrail::gpu {
namespace {

std::string versionText(int version) {
    return std::to_string(version / 1000) + "." + std::to_string(version % 1000 / 10);
}

void requireDevice() {
    int devices = 0; // left unwritten when there is no driver
    const cudaError_t result = cudaGetDeviceCount(&devices);
    if (result == cudaErrorInsufficientDriver || result == cudaErrorStubLibrary) {
        // A missing driver and an old one give the same code. Only the version tells them apart.
        int driver = 0;
        dismiss(result);
        dismiss(cudaDriverGetVersion(&driver));
        if (driver == 0 || result == cudaErrorStubLibrary)
            throw std::runtime_error("no NVIDIA driver is installed");
        throw std::runtime_error("the NVIDIA driver is too old: it supports CUDA " + versionText(driver) +
                                 ", and this build needs " + versionText(CUDART_VERSION));
    }
    if (result == cudaErrorNoDevice || (result == cudaSuccess && devices == 0))
        throw std::runtime_error("the NVIDIA driver finds no GPU");
    check(result, "looking for a GPU");
}

class CudaBackend : public Backend {
public:
    CudaBackend() {
        requireDevice();
        cudaDeviceProp properties{};
        check(cudaGetDeviceProperties(&properties, 0), "looking for a GPU");
        name_ = properties.name;
        // Each group waits on a thread of its own, and spinning would take the cores from the CPU's groups.
        check(cudaSetDeviceFlags(cudaDeviceScheduleBlockingSync), "starting the GPU");
        loadKernels();
    }

    std::string description() const override { return name_; }

    std::unique_ptr<TailProcessor> makeProcessor(const GroupShape& shape) override {
        std::size_t free = 0;
        std::size_t total = 0;
        check(cudaMemGetInfo(&free, &total), "asking for the GPU's memory");
        if (const std::uint64_t needed = CudaProcessor::deviceBytes(shape); needed > free)
            throw std::runtime_error("not enough GPU memory: voices of size " + formatCount(shape.size) + " need " +
                                     formatBytes(needed) + ", and " + formatBytes(free) + " are free");
        return std::make_unique<CudaProcessor>(shape);
    }

    std::uint64_t hostBytes(const GroupShape& shape) const override { return CudaProcessor::pinnedBytes(shape); }

private:
    std::string name_;
};

} // namespace

std::unique_ptr<Backend> makeBackend() {
    return std::make_unique<CudaBackend>();
}

} // namespace spectrail::gpu
