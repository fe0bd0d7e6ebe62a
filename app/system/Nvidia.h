#pragma once

// What the operating system knows of NVIDIA's cards, driver and libraries.

#include "app/system/Files.h"

#include <string>

namespace spectrail {

/// Whether the kernel has NVIDIA's driver. Asking loads nothing.
bool nvidiaDriverRuns();

/// The driver's version, such as "580.95.05". It is empty if the kernel does not report one.
std::string nvidiaDriverVersion();

/// Whether the machine has a card, with or without a driver.
bool hasNvidiaCard();

/// The start of an error message if the driver is missing, and otherwise empty. It goes before any other cause, since
/// mending only that one would not help.
std::string missingDriverPrefix();

/// Loads a shared library that needs NVIDIA's libraries, and returns its handle. Those come from the system, or else
/// from fetchedCudaFolder(), a toolkit, or where pip has installed them. Nothing is ever unloaded, since the CUDA
/// runtime does not survive that. Throws an Error that names the cause.
void* loadWithNvidiaLibraries(const Path& file);

/// The address of a symbol in a loaded library, or null.
void* findSymbol(void* library, const char* name);

} // namespace spectrail
