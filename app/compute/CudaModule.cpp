#include "app/compute/CudaModule.h"

#include "app/system/Machine.h"
#include "engine/tail/GpuThread.h"

#include <chrono>
#include <cstdlib>
#include <filesystem>
#include <iostream>
#include <optional>
#include <string>

namespace spectrail {
namespace {

struct ModuleFunctions {
    module::CreateFunction* create;
    module::SurveyFunction* survey;
};

std::optional<Path> findCudaModule() {
    for (const char* folder : {".", SPECTRAIL_MODULE_FOLDER_FROM_PROGRAMS})
        if (Path file = binaryFolder() / folder / "libspectrail-cuda.so"; pathExists(file))
            return file;
    return std::nullopt;
}

ModuleFunctions openModule(const Path& file) {
    void* library = loadWithNvidiaLibraries(file);
    auto* version = reinterpret_cast<module::VersionFunction*>(findSymbol(library, module::versionSymbol));
    auto* create = reinterpret_cast<module::CreateFunction*>(findSymbol(library, module::createSymbol));
    auto* survey = reinterpret_cast<module::SurveyFunction*>(findSymbol(library, module::surveySymbol));
    if (version == nullptr || create == nullptr || survey == nullptr || version() != backendInterfaceVersion)
        throw Error(inQuotes(file) + " belongs to another version of Spectrail. Install Spectrail again");
    return {create, survey};
}

} // namespace

Path cudaModuleFile() {
    if (const std::optional<Path> file = findCudaModule())
        return *file;
    throw Error(missingDriverPrefix() +
                "this Spectrail was built without the CUDA toolkit. Run \"./run cuda\" in its source");
}

std::string cudaModuleStamp() {
    const std::optional<Path> file = findCudaModule();
    if (!file)
        return "";
    const auto written = std::chrono::file_clock::to_sys(std::filesystem::last_write_time(*file));
    return std::to_string(std::filesystem::file_size(*file)) + "@" +
           std::to_string(std::chrono::floor<std::chrono::seconds>(written).time_since_epoch().count());
}

std::unique_ptr<GpuBackend> loadGpuModule(const Path& file, const GpuOptions& options) {
    std::string cause;
    std::unique_ptr<GpuBackend> backend(openModule(file).create(&options, &cause));
    if (!backend)
        throw Error(cause);
    return backend;
}

std::unique_ptr<GpuBackend> loadCudaModule(const GpuOptions& options) {
    return loadGpuModule(cudaModuleFile(), options);
}

int endBesideCuda(int status) {
    if (!GpuThread::isAnyAbandoned())
        return status;
    std::cout.flush();
    std::_Exit(status);
}

GpuSurvey surveyGpus() {
    GpuSurvey survey;
    if (std::string cause; !openModule(cudaModuleFile()).survey(&survey, &cause))
        throw Error(cause);
    return survey;
}

} // namespace spectrail
