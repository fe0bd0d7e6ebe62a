#include "app/system/Machine.h"

#include <QStandardPaths>

#include <atomic>
#include <csignal>
#include <fstream>
#include <limits>

#include <malloc.h>
#include <sys/resource.h>

namespace spectrail {
namespace {

std::atomic<bool> stopFlag = false;

void onStopSignal(int signal) {
    if (stopFlag.exchange(true) && signal == SIGINT) {
        std::signal(SIGINT, SIG_DFL);
        std::raise(SIGINT);
    }
}

Path standardFolder(QStandardPaths::StandardLocation location) {
    return QStandardPaths::writableLocation(location).toStdString();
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

Path programFolder() {
    std::error_code ignored;
    return std::filesystem::read_symlink("/proc/self/exe", ignored).parent_path();
}

Path userPresetFolder() {
    return standardFolder(QStandardPaths::GenericDataLocation) / "spectrail" / "presets";
}

Path settingsFolder() {
    return standardFolder(QStandardPaths::GenericConfigLocation) / "spectrail";
}

Path cacheFolder() {
    return standardFolder(QStandardPaths::GenericCacheLocation) / "spectrail";
}

Path defaultTakeFolder() {
    return standardFolder(QStandardPaths::MusicLocation) / "Spectrail";
}

void catchStopSignals() {
    for (const int signal : {SIGINT, SIGTERM, SIGHUP})
        std::signal(signal, onStopSignal);
    for (const int signal : {SIGPIPE, SIGXFSZ})
        std::signal(signal, SIG_IGN);
}

bool stopRequested() {
    return stopFlag;
}

} // namespace spectrail
