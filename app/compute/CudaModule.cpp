#include "app/compute/CudaModule.h"

#include "app/system/Machine.h"
#include "engine/tail/GpuThread.h"

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <iterator>
#include <optional>
#include <sstream>
#include <string>
#include <system_error>
#include <vector>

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

/// The entries of a list of folders such as PATH. Relative ones would depend on the present folder, and are left out.
std::vector<Path> foldersIn(const char* variable) {
    const char* value = std::getenv(variable); // NOLINT(concurrency-mt-unsafe): nothing sets it
    std::vector<Path> folders;
    std::istringstream list(value == nullptr ? "" : value);
    for (std::string entry; std::getline(list, entry, ':');)
        if (entry.starts_with('/'))
            folders.emplace_back(entry);
    return folders;
}

/// Those whose names begin with `prefix`, in order.
std::vector<Path> entriesOf(const Path& folder, std::string_view prefix = "") {
    std::vector<Path> entries;
    std::error_code ignored;
    for (const auto& entry : std::filesystem::directory_iterator(folder, ignored))
        if (entry.path().filename().string().starts_with(prefix))
            entries.push_back(entry.path());
    std::ranges::sort(entries);
    return entries;
}

/// Where pip installs for the user, and for each Python on the PATH: a system's, a virtual environment's or pyenv's.
std::vector<Path> pythonPackageFolders() {
    std::vector<Path> prefixes;
    for (const Path& home : foldersIn("HOME"))
        prefixes.push_back(home / ".local");
    for (const Path& programs : foldersIn("PATH")) {
        prefixes.push_back((programs / "..").lexically_normal());
        std::ranges::copy(entriesOf(prefixes.back() / "versions"), std::back_inserter(prefixes));
    }
    std::vector<Path> folders = foldersIn("PYTHONPATH");
    for (const Path& prefix : prefixes)
        for (const Path& python : entriesOf(prefix / "lib", "python3"))
            folders.insert(folders.end(), {python / "site-packages", python / "dist-packages"});
    return folders;
}

/// Of one of NVIDIA's libraries that the system's loader does not know.
std::optional<Path> findNvidiaLibrary(const std::string& name) {
    std::vector<Path> folders;
    const auto addWheelsIn = [&](const Path& packages) {
        for (const Path& wheel : entriesOf(packages / "nvidia"))
            folders.push_back(wheel / "lib");
    };
    addWheelsIn(fetchedCudaFolder());
    for (const std::vector<Path>& toolkits : {foldersIn("CUDA_PATH"), entriesOf("/usr/local", "cuda")})
        for (const Path& toolkit : toolkits)
            folders.push_back(toolkit / "lib64");
    std::ranges::for_each(pythonPackageFolders(), addWheelsIn);

    const auto found = std::ranges::find_if(folders, [&](const Path& folder) { return isPresent(folder / name); });
    return found == folders.end() ? std::nullopt : std::optional(*found / name);
}

std::optional<Path> findCudaModule() {
    for (const char* folder : {".", SPECTRAIL_MODULE_FOLDER_FROM_PROGRAMS})
        if (Path file = binaryFolder() / folder / "libspectrail-cuda.so"; isPresent(file))
            return file;
    return std::nullopt;
}

/// The loader is told no folder, but it takes a library that is loaded already. So what it finds missing is loaded
/// from where it lies, one by one. Nothing is ever closed: the CUDA runtime does not survive being unloaded.
void* loadWithLibraries(const Path& file) {
    for (std::string supplied;;) {
        if (void* library = dlopen(file.c_str(), RTLD_NOW | RTLD_LOCAL))
            return library;
        const std::string cause = lastLoaderError();
        const std::string missing = cause.substr(0, cause.find(':'));
        if (missing == supplied || !(missing.starts_with("libcu") || missing.starts_with("libnv")))
            throw Error("the CUDA module does not load (" + cause + ")");
        const std::optional<Path> found = findNvidiaLibrary(missing);
        if (!found)
            throw Error(driverCause() + "no cuFFT with its CUDA runtime is installed (" + missing +
                        " is missing). Run \"./run cuda\", or see \"The libraries alone\" in the manual's GPU page");
        loadWithLibraries(*found);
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

std::string nvidiaDriverVersion() {
    std::string version;
    std::ifstream("/sys/module/nvidia/version") >> version;
    return version;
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
    if (const std::optional<Path> file = findCudaModule())
        return *file;
    throw Error(driverCause() + "this Spectrail was built without the CUDA toolkit. Run \"./run cuda\" in its source");
}

std::string cudaModuleStamp() {
    const std::optional<Path> file = findCudaModule();
    if (!file)
        return "";
    const auto written = std::chrono::file_clock::to_sys(std::filesystem::last_write_time(*file));
    return std::to_string(std::filesystem::file_size(*file)) + "@" +
           std::to_string(std::chrono::floor<std::chrono::seconds>(written).time_since_epoch().count());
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
