#include "app/system/ProcessWide.h"

#include <cstdlib>
#include <fstream>
#include <memory>

#include <dirent.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <unistd.h>

namespace spectrail {

/// The block is a mapping of a memory file, so the kernel lists its name and address among the process's mappings.
void* processWideMemory(const std::string& name, std::size_t bytes, void (*construct)(void*)) {
    const std::unique_ptr<DIR, int (*)(DIR*)> process(opendir("/proc/self"), closedir);
    const std::unique_ptr<DIR, void (*)(DIR*)> lock(process.get(), [](DIR* folder) { flock(dirfd(folder), LOCK_UN); });
    if (lock) // it keeps two first callers from making a block each
        flock(dirfd(lock.get()), LOCK_EX);

    std::ifstream mappings("/proc/self/maps");
    for (std::string line; std::getline(mappings, line);)
        if (line.find("/memfd:" + name + " ") != std::string::npos)
            // NOLINTNEXTLINE(performance-no-int-to-ptr)
            return reinterpret_cast<void*>(std::strtoll(line.c_str(), nullptr, 16));

    const int file = memfd_create(name.c_str(), MFD_CLOEXEC);
    void* memory = file >= 0 && ftruncate(file, static_cast<off_t>(bytes)) == 0
                       ? mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE, file, 0)
                       : MAP_FAILED;
    if (file >= 0)
        close(file);
    if (memory == MAP_FAILED)
        memory = ::operator new(bytes);
    construct(memory);
    return memory;
}

} // namespace spectrail
