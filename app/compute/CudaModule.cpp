#include "app/compute/CudaModule.h"

#include "app/system/Machine.h"

#include <array>

#include <dlfcn.h>

namespace spectrail {
namespace {

struct ModuleFunctions {
    module::CreateFunction* create;
    module::SurveyFunction* survey;
};

bool isPresent(const Path& file) {
    std::error_code ignored;
    return std::filesystem::exists(file, ignored);
}

std::string lastLoaderError() {
    const char* text = dlerror(); // NOLINT(concurrency-mt-unsafe): glibc keeps it per thread
    return text == nullptr ? "unknown" : text;
}

/// Goes before another cause, since mending only that one would not help.
std::string driverCause() {
    return nvidiaDriverRuns() ? "" : "no NVIDIA driver is installed, and ";
}

Path cudaModuleFile() {
    for (const char* folder : {".", SPECTRAIL_MODULE_FOLDER_FROM_PROGRAMS})
        if (Path file = binaryFolder() / folder / "libspectrail-cuda.so"; isPresent(file))
            return file;
    throw Error(driverCause() + "this Spectrail was built without the CUDA toolkit");
}

ModuleFunctions openModule(const Path& file) {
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
    auto* survey = reinterpret_cast<module::SurveyFunction*>(dlsym(library, module::surveySymbol));
    if (version == nullptr || create == nullptr || survey == nullptr || version() != module::interfaceVersion)
        throw Error(inQuotes(file) + " belongs to another version of Spectrail");
    return {create, survey};
}

} // namespace

bool nvidiaDriverRuns() {
    // On a desktop, in a container, under WSL, and on a Jetson.
    return std::ranges::any_of(std::array{"/proc/driver/nvidia", "/dev/nvidiactl", "/dev/dxg", "/dev/nvmap"},
                               isPresent);
}

std::unique_ptr<Backend> loadBackendModule(const Path& file, const GpuOptions& options) {
    std::string cause;
    std::unique_ptr<Backend> backend(openModule(file).create(&options, &cause));
    if (!backend)
        throw Error(cause);
    return backend;
}

std::unique_ptr<Backend> loadCudaBackend(const GpuOptions& options) {
    return loadBackendModule(cudaModuleFile(), options);
}

GpuSurvey surveyGpus() {
    GpuSurvey survey;
    if (std::string cause; !openModule(cudaModuleFile()).survey(&survey, &cause))
        throw Error(cause);
    return survey;
}

} // namespace spectrail
