#include "app/system/Machine.h"

#include <algorithm>
#include <array>
#include <atomic>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <filesystem>
#include <fstream>
#include <iomanip>
#include <ios>
#include <limits>
#include <sstream>
#include <string>
#include <system_error>

#include <malloc.h>
#include <sys/resource.h>
#include <sys/utsname.h>
#include <unistd.h>

namespace spectrail {
namespace {

std::atomic<bool> stopFlag = false;

void onStopSignal(int signal) {
    if (stopFlag.exchange(true) && signal == SIGINT) {
        std::signal(SIGINT, SIG_DFL);
        std::raise(SIGINT);
    }
}

/// The folder in an environment variable. The XDG specification has a relative one ignored.
Path folderFrom(const char* variable, const Path& otherwise) {
    const char* value = std::getenv(variable);
    return value != nullptr && value[0] == '/' ? Path(value) : otherwise;
}

Path homeFolder() {
    return folderFrom("HOME", "/");
}

Path configFolder() {
    return folderFrom("XDG_CONFIG_HOME", homeFolder() / ".config");
}

Path dataFolder() {
    return folderFrom("XDG_DATA_HOME", homeFolder() / ".local/share") / "spectrail";
}

/// The value of the last line such as KEY="value" in the file, or `fallback` if there is no such line.
std::string settingIn(const Path& path, const std::string& key, const char* fallback = "") {
    std::string value = fallback;
    std::ifstream file(path);
    for (std::string line; std::getline(file, line);)
        if (line.starts_with(key + "="))
            std::istringstream(line.substr(key.size() + 1)) >> std::quoted(value);
    return value;
}

/// The desktop names it, in the user's language, in a line such as XDG_MUSIC_DIR="$HOME/Musik".
Path musicFolder() {
    constexpr std::string_view home = "$HOME";
    std::string folder = settingIn(configFolder() / "user-dirs.dirs", "XDG_MUSIC_DIR");
    if (folder.starts_with(home))
        folder.replace(0, home.size(), homeFolder().string());
    return folder.empty() ? homeFolder() / "Music" : Path(folder);
}

} // namespace

std::uint64_t availableMemoryBytes() {
    std::uint64_t bytes = std::numeric_limits<std::uint64_t>::max();
    std::ifstream information("/proc/meminfo");
    for (std::string word; information >> word;)
        if (std::uint64_t kibibytes = 0; word == "MemAvailable:" && information >> kibibytes)
            bytes = kibibytes * 1024;

    for (const char* limitFile : {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"})
        if (std::uint64_t limit = 0; std::ifstream(limitFile) >> limit)
            bytes = std::min(bytes, limit);
    if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0)
        bytes = std::min<std::uint64_t>(bytes, limit.rlim_cur);
    return bytes;
}

void keepLargeBuffersOffTheHeap() {
#ifdef __GLIBC__
    mallopt(M_MMAP_THRESHOLD, 128 * 1024);
#endif
}

void silenceLibraries() {
#ifdef __GLIBC__                       // whose streams can be assigned
    const std::ios_base::Init streams; // which keep the former ones
    if (std::FILE* nowhere = std::fopen("/dev/null", "we"))
        stdout = stderr = nowhere;
#endif
}

void allowManyOpenFiles() {
    constexpr rlim_t enough = 16'384;
    if (rlimit limit{}; getrlimit(RLIMIT_NOFILE, &limit) == 0 && limit.rlim_cur < enough) {
        limit.rlim_cur = std::min(limit.rlim_max, enough);
        setrlimit(RLIMIT_NOFILE, &limit);
    }
}

std::uint64_t openFileLimit() {
    rlimit limit{};
    return getrlimit(RLIMIT_NOFILE, &limit) == 0 ? limit.rlim_cur : std::numeric_limits<std::uint64_t>::max();
}

Path programFolder() {
    std::error_code ignored;
    return std::filesystem::read_symlink("/proc/self/exe", ignored).parent_path();
}

Path binaryFolder() {
    // The loader only knows the name that it was given, which may be relative to a folder that has since been left.
    const auto here = reinterpret_cast<std::uintptr_t>(&binaryFolder);
    std::ifstream mappings("/proc/self/maps");
    for (std::string line; std::getline(mappings, line);) {
        std::uintptr_t begin = 0;
        std::uintptr_t end = 0;
        char dash = 0;
        std::istringstream(line) >> std::hex >> begin >> dash >> end;
        if (const std::size_t name = line.find('/'); begin <= here && here < end && name != std::string::npos)
            return Path(line.substr(name)).parent_path();
    }
    return programFolder();
}

Path userPresetFolder() {
    return dataFolder() / "presets";
}

Path unsavedProjectFolder() {
    return dataFolder() / "unsaved-projects";
}

Path fetchedCudaFolder() {
    return dataFolder() / "cuda";
}

Path settingsFolder() {
    return configFolder() / "spectrail";
}

Path cacheFolder() {
    return folderFrom("XDG_CACHE_HOME", homeFolder() / ".cache") / "spectrail";
}

Path defaultTakeFolder() {
    return musicFolder() / "Spectrail";
}

Path temporaryFolder() {
    return folderFrom("TMPDIR", "/tmp");
}

Path scratchFolder() {
    std::error_code ignored;
    std::filesystem::create_directories(cacheFolder(), ignored);
    return access(cacheFolder().c_str(), W_OK) == 0 ? cacheFolder() : temporaryFolder();
}

std::vector<Path> foldersInVariable(const char* variable, const char* ifUnset) {
    const char* value = std::getenv(variable);
    std::vector<Path> folders;
    std::istringstream list(value == nullptr ? ifUnset : value);
    for (std::string entry; std::getline(list, entry, ':');)
        folders.emplace_back(entry);
    return folders;
}

std::string systemDescription() {
    utsname kernel{};
    uname(&kernel);
    return settingIn("/etc/os-release", "PRETTY_NAME", kernel.sysname) + ", " + kernel.machine;
}

std::string localTimeText(const char* format) {
    const std::time_t now = std::time(nullptr);
    std::tm local{};
    std::array<char, 64> text{};
    return {text.data(), std::strftime(text.data(), text.size(), format, localtime_r(&now, &local))};
}

void catchStopSignals() {
    for (const int signal : {SIGINT, SIGTERM, SIGHUP})
        if (struct sigaction present{}; sigaction(signal, nullptr, &present) == 0 && present.sa_handler != SIG_IGN)
            std::signal(signal, onStopSignal);
    for (const int signal : {SIGPIPE, SIGXFSZ})
        std::signal(signal, SIG_IGN);
}

bool stopRequested() {
    return stopFlag;
}

bool hasSequencer() {
    return access("/dev/snd/seq", R_OK | W_OK) == 0;
}

} // namespace spectrail
