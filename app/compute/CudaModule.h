#pragma once

// Loading the CUDA back end. What fails throws an Error that names the cause.

#include "app/system/Files.h"
#include "engine/tail/BackendModule.h"

#include <memory>

namespace spectrail {

/// Whether the kernel has NVIDIA's driver. It loads nothing.
bool nvidiaDriverRuns();

/// With a driver or without.
bool hasNvidiaCard();

/// Beside the program or plug-in, or in the programs' library folder.
Path cudaModuleFile();

/// Loads that file. NVIDIA's libraries come from the system, or else from fetchedCudaFolder().
std::unique_ptr<Backend> loadCudaBackend(const GpuOptions& options = {});

/// The same from a given file.
std::unique_ptr<Backend> loadBackendModule(const Path& file, const GpuOptions& options = {});

/// Loads the module too, and starts no device.
GpuSurvey surveyGpus();

} // namespace spectrail
