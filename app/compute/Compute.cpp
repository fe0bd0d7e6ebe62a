#include "app/compute/Compute.h"

#include "app/system/Machine.h"
#include "cpu-fallback/CpuBackend.h"
#include "engine/base/Threads.h"
#include "engine/tail/BackendModule.h"

#include <dlfcn.h>

namespace spectrail {
namespace {

/// About 0.3 ms of one core, which should be several times what the launches and copies of one call take. It is an
/// estimate: the point where a GPU starts to pay has not been measured.
constexpr std::int64_t leastGpuFrames = 1 << 15;

std::string lastLoaderError() {
    const char* text = dlerror(); // NOLINT(concurrency-mt-unsafe): glibc keeps it per thread
    return text == nullptr ? "unknown" : text;
}

bool hasNvidiaDriver() {
    return dlopen("libcuda.so.1", RTLD_LAZY) != nullptr;
}

/// Goes before another cause, since mending only that one would not help.
std::string driverCause() {
    return hasNvidiaDriver() ? "" : "no NVIDIA driver is installed, and ";
}

} // namespace

std::unique_ptr<Backend> loadBackendModule(const Path& file) {
    // Never closed: the CUDA runtime inside it does not survive being unloaded.
    void* library = dlopen(file.c_str(), RTLD_NOW | RTLD_LOCAL);
    if (library == nullptr) {
        const std::string cause = lastLoaderError();
        if (cause.starts_with("libcufft") || cause.starts_with("libcudart"))
            throw Error(driverCause() + "no cuFFT with its CUDA runtime is installed (" +
                        cause.substr(0, cause.find(':')) + " is missing)");
        throw Error("the CUDA module does not load (" + cause + ")");
    }
    auto* version = reinterpret_cast<module::VersionFunction*>(dlsym(library, module::versionSymbol));
    auto* create = reinterpret_cast<module::CreateFunction*>(dlsym(library, module::createSymbol));
    if (version == nullptr || create == nullptr || version() != module::interfaceVersion)
        throw Error(inQuotes(file) + " belongs to another version of Spectrail");
    std::string cause;
    std::unique_ptr<Backend> backend(create(&cause));
    if (!backend)
        throw Error(cause);
    return backend;
}

std::unique_ptr<Backend> loadCudaBackend() {
    for (const char* folder : {".", SPECTRAIL_MODULE_FOLDER_FROM_PROGRAMS}) {
        const Path file = binaryFolder() / folder / "libspectrail-cuda.so";
        if (std::error_code ignored; std::filesystem::exists(file, ignored))
            return loadBackendModule(file);
    }
    throw Error(driverCause() + "this Spectrail was built without the CUDA toolkit");
}

Compute::Compute(const ComputeOptions& options)
    : pool_(options.threads > 0 ? options.threads : usableCores(), options.live), backend_(cpu::makeBackend(pool_)) {
    if (options.backend == BackendChoice::Cpu)
        return;
    const bool demanded = options.backend == BackendChoice::Cuda;
    // Mapping cuFFT takes longer than a short render, so it is not tried where it cannot lead anywhere.
    if (!demanded && !options.loadGpu && !hasNvidiaDriver()) {
        whyNoGpu_ = "no NVIDIA driver is installed";
        return;
    }
    try {
        std::unique_ptr<Backend> gpu = options.loadGpu ? options.loadGpu() : loadCudaBackend();
        auto failover = std::make_unique<FailoverBackend>(
            std::move(gpu), std::move(backend_),
            FailoverBackend::Policy{demanded ? 0 : leastGpuFrames, demanded, options.live ? 0.25 : 5.0});
        failover_ = failover.get();
        backend_ = std::move(failover);
    } catch (const std::runtime_error& error) {
        if (demanded)
            throw Error(std::string("CUDA cannot be used: ") + error.what() + ". Use --backend cpu or auto.");
        whyNoGpu_ = error.what();
    }
}

std::string Compute::description() const {
    return backend_->description() + (whyNoGpu_.empty() ? "" : ": " + whyNoGpu_);
}

std::string Compute::gpuFailure() const {
    const std::string cause = failover_ == nullptr ? "" : failover_->failure();
    return cause.empty() ? "" : "The GPU failed (" + cause + "). The CPU has taken over, and the tails carry on.";
}

std::unique_ptr<SpectrumMeter> Compute::makeSpectrumMeter(int sampleRate, int size) {
    return cpu::makeSpectrumMeter(sampleRate, size);
}

} // namespace spectrail
