#pragma once

// Loading the CUDA back end, and checking it before its first use. What fails throws an Error that names the cause.

#include "app/system/Files.h"
#include "app/system/Nvidia.h"
#include "engine/tail/BackendModule.h"
#include "engine/tail/GpuThread.h"

#include <memory>
#include <string>

namespace spectrail {

/// The CUDA module lies beside the program or plug-in, or in the programs' library folder.
Path cudaModuleFile();

/// The module's size and time, which distinguish one build from another. It is empty if there is no module.
std::string cudaModuleStamp();

/// Loads cudaModuleFile() with loadWithNvidiaLibraries, and creates its back end.
std::unique_ptr<GpuBackend> loadCudaModule(const GpuOptions& options = {});

/// Does the same with the module in `file`.
std::unique_ptr<GpuBackend> loadGpuModule(const Path& file, const GpuOptions& options = {});

/// Call this last in `main`. It returns `status`, unless a CUDA call is still running. Then it ends the program at
/// once, since CUDA's exit handlers could crash or hang under that call.
int endBesideCuda(int status);

/// Lists the GPUs and the versions of their software. It loads the module, but starts no device.
GpuSurvey surveyGpus();

/// The file that caches the results for each device, driver and module. If it is deleted, all are checked again.
Path gpuCheckFile();

/// Returns a starter that calls `start`, and then compares a few hops on the GPU and the CPU, unless that result is
/// cached. The new starter throws GpuFault if they differ, or if the GPU fails meanwhile.
GpuStarter withGpuCheck(GpuStarter start);

} // namespace spectrail
