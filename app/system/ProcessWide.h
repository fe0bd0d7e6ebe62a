#pragma once

#include <cstddef>
#include <new>
#include <string>

namespace spectrail {

/// Returns the process's one block of memory with that name. The first caller has it filled by `construct`. It is never
/// freed. Where the system refuses, as a sandbox may, each call returns a new block, so store the result.
void* processWideMemory(const std::string& name, std::size_t bytes, void (*construct)(void*));

/// The one T of that name in this process. Unlike a static variable, it is shared between libraries that export no
/// symbol for it, as the plug-in's formats do. The name must change whenever the layout of T does.
template <class T>
T& processWide(const std::string& name) {
    return *static_cast<T*>(processWideMemory(name, sizeof(T), [](void* memory) { new (memory) T; }));
}

} // namespace spectrail
