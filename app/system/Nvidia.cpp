#include "app/system/Nvidia.h"

#include "app/system/Machine.h"

#include <algorithm>
#include <array>
#include <fstream>
#include <iterator>
#include <optional>
#include <vector>

#include <dlfcn.h>

namespace spectrail {
namespace {

std::string lastLoaderError() {
    const char* text = dlerror(); // NOLINT(concurrency-mt-unsafe): glibc keeps it per thread
    return text == nullptr ? "unknown" : text;
}

/// Relative entries would depend on the working directory, and are left out.
std::vector<Path> absoluteFoldersIn(const char* variable) {
    std::vector<Path> folders = foldersInVariable(variable);
    std::erase_if(folders, [](const Path& folder) { return folder.is_relative(); });
    return folders;
}

/// Where pip installs for the user, and for each Python on the PATH: a system's, a virtual environment's or pyenv's.
std::vector<Path> pythonPackageFolders() {
    std::vector<Path> prefixes;
    for (const Path& home : absoluteFoldersIn("HOME"))
        prefixes.push_back(home / ".local");
    for (const Path& programs : absoluteFoldersIn("PATH")) {
        prefixes.push_back((programs / "..").lexically_normal());
        std::ranges::copy(entriesOf(prefixes.back() / "versions"), std::back_inserter(prefixes));
    }
    std::vector<Path> folders = absoluteFoldersIn("PYTHONPATH");
    for (const Path& prefix : prefixes)
        for (const Path& python : entriesOf(prefix / "lib", "python3"))
            folders.insert(folders.end(), {python / "site-packages", python / "dist-packages"});
    return folders;
}

/// Searches for one of NVIDIA's libraries in places that the system's loader does not know.
std::optional<Path> findNvidiaLibrary(const std::string& name) {
    std::vector<Path> folders;
    const auto addWheelsIn = [&](const Path& packages) {
        for (const Path& wheel : entriesOf(packages / "nvidia"))
            folders.push_back(wheel / "lib");
    };
    addWheelsIn(fetchedCudaFolder());
    for (const std::vector<Path>& toolkits : {absoluteFoldersIn("CUDA_PATH"), entriesOf("/usr/local", "cuda")})
        for (const Path& toolkit : toolkits)
            folders.push_back(toolkit / "lib64");
    std::ranges::for_each(pythonPackageFolders(), addWheelsIn);

    const auto found = std::ranges::find_if(folders, [&](const Path& folder) { return pathExists(folder / name); });
    return found == folders.end() ? std::nullopt : std::optional(*found / name);
}

} // namespace

bool nvidiaDriverRuns() {
    // On a desktop, in a container, under WSL, and on a Jetson.
    return std::ranges::any_of(std::array{"/proc/driver/nvidia", "/dev/nvidiactl", "/dev/dxg", "/dev/nvmap"},
                               pathExists);
}

std::string nvidiaDriverVersion() {
    std::string version;
    std::ifstream("/sys/module/nvidia/version") >> version;
    return version;
}

bool hasNvidiaCard() {
    for (const Path& device : entriesOf("/sys/bus/pci/devices")) {
        std::string vendor;
        std::string kind;
        std::ifstream(device / "vendor") >> vendor;
        std::ifstream(device / "class") >> kind;
        if (vendor == "0x10de" && kind.starts_with("0x03")) // a display controller
            return true;
    }
    return false;
}

std::string missingDriverPrefix() {
    return nvidiaDriverRuns() ? "" : "no NVIDIA driver is installed, and ";
}

// The loader's search path cannot be changed at run time, but it reuses a library that is loaded already. So each
// library that it reports missing is loaded by its full path, and the load is tried again.
void* loadWithNvidiaLibraries(const Path& file) {
    for (std::string supplied;;) {
        if (void* library = dlopen(file.c_str(), RTLD_NOW | RTLD_LOCAL))
            return library;
        const std::string cause = lastLoaderError();
        const std::string missing = cause.substr(0, cause.find(':'));
        if (missing == supplied || !(missing.starts_with("libcu") || missing.starts_with("libnv")))
            throw Error("the CUDA module does not load (" + cause + ")");
        const std::optional<Path> found = findNvidiaLibrary(missing);
        if (!found)
            throw Error(missingDriverPrefix() + "no cuFFT with its CUDA runtime is installed (" + missing +
                        " is missing). Run \"./run cuda\", or see \"The libraries alone\" in the manual's GPU page");
        loadWithNvidiaLibraries(*found);
        supplied = missing;
    }
}

void* findSymbol(void* library, const char* name) {
    return dlsym(library, name);
}

} // namespace spectrail
