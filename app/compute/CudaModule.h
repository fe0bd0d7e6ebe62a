#pragma once

// Loading the CUDA back end. What fails throws an Error that names the cause.

#include "app/system/Files.h"
#include "engine/tail/BackendModule.h"

#include <memory>
#include <string>

namespace spectrail {

/// Whether the kernel has NVIDIA's driver. It loads nothing.
bool nvidiaDriverRuns();

/// As "580.95.05", or nothing if the kernel does not say.
std::string nvidiaDriverVersion();

/// With a driver or without.
bool hasNvidiaCard();

/// Beside the program or plug-in, or in the programs' library folder.
Path cudaModuleFile();

/// Its size and time, which tell one build from another. Nothing if there is no module.
std::string cudaModuleStamp();

/// Loads that file. NVIDIA's libraries come from the system, or else from fetchedCudaFolder(), from a toolkit, or from
/// where pip has installed them.
std::unique_ptr<Backend> loadCudaBackend(const GpuOptions& options = {});

/// The same from a given file.
std::unique_ptr<Backend> loadBackendModule(const Path& file, const GpuOptions& options = {});

/// For the end of `main`. It returns `status`, unless a call of CUDA's is still running. Then it ends the program at
/// once, since CUDA's exit handlers could crash or hang under that call.
int endBesideCuda(int status);

/// Loads the module too, and starts no device.
GpuSurvey surveyGpus();

} // namespace spectrail
