#include "app/compute/CudaModule.h"

#include "app/system/Machine.h"

#include <algorithm>
#include <array>
#include <filesystem>
#include <fstream>
#include <optional>
#include <string>
#include <system_error>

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

/// Of a library that pip has put into the user's data folder.
std::optional<Path> fetchedLibrary(const std::string& name) {
    std::error_code ignored;
    for (const auto& package : std::filesystem::directory_iterator(fetchedCudaFolder() / "nvidia", ignored))
        if (Path file = package.path() / "lib" / name; isPresent(file))
            return file;
    return std::nullopt;
}

/// The loader is told no folder, but it takes a library that is loaded already. So what it finds missing is loaded
/// from the data folder, one by one. Nothing is ever closed: the CUDA runtime does not survive being unloaded.
void* loadWithLibraries(const Path& file) {
    for (std::string supplied;;) {
        if (void* library = dlopen(file.c_str(), RTLD_NOW | RTLD_LOCAL))
            return library;
        const std::string cause = lastLoaderError();
        const std::string missing = cause.substr(0, cause.find(':'));
        if (missing == supplied || !(missing.starts_with("libcu") || missing.starts_with("libnv")))
            throw Error("the CUDA module does not load (" + cause + ")");
        const std::optional<Path> fetched = fetchedLibrary(missing);
        if (!fetched)
            throw Error(driverCause() + "no cuFFT with its CUDA runtime is installed (" + missing +
                        " is missing). Run \"./run cuda\", or see \"The libraries alone\" in the manual's GPU page");
        loadWithLibraries(*fetched);
        supplied = missing;
    }
}

ModuleFunctions openModule(const Path& file) {
    void* library = loadWithLibraries(file);
    auto* version = reinterpret_cast<module::VersionFunction*>(dlsym(library, module::versionSymbol));
    auto* create = reinterpret_cast<module::CreateFunction*>(dlsym(library, module::createSymbol));
    auto* survey = reinterpret_cast<module::SurveyFunction*>(dlsym(library, module::surveySymbol));
    if (version == nullptr || create == nullptr || survey == nullptr || version() != backendInterfaceVersion)
        throw Error(inQuotes(file) + " belongs to another version of Spectrail. Install Spectrail again");
    return {create, survey};
}

} // namespace

bool nvidiaDriverRuns() {
    // On a desktop, in a container, under WSL, and on a Jetson.
    return std::ranges::any_of(std::array{"/proc/driver/nvidia", "/dev/nvidiactl", "/dev/dxg", "/dev/nvmap"},
                               isPresent);
}

bool hasNvidiaCard() {
    std::error_code ignored;
    for (const auto& device : std::filesystem::directory_iterator("/sys/bus/pci/devices", ignored)) {
        std::string vendor;
        std::string kind;
        std::ifstream(device.path() / "vendor") >> vendor;
        std::ifstream(device.path() / "class") >> kind;
        if (vendor == "0x10de" && kind.starts_with("0x03")) // a display controller
            return true;
    }
    return false;
}

Path cudaModuleFile() {
    for (const char* folder : {".", SPECTRAIL_MODULE_FOLDER_FROM_PROGRAMS})
        if (Path file = binaryFolder() / folder / "libspectrail-cuda.so"; isPresent(file))
            return file;
    throw Error(driverCause() + "this Spectrail was built without the CUDA toolkit. Run \"./run cuda\" in its source");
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
