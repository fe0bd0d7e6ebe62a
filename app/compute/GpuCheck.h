#pragma once

// Compares a GPU with the CPU before it is first trusted with a user's sound.

#include "app/system/Files.h"
#include "engine/tail/GpuThread.h"

namespace spectrail {

/// The file that caches the results for each device, driver and module. If it is deleted, all are checked again.
Path gpuCheckFile();

/// Returns a starter that calls `start`, and then compares a few hops on the GPU and the CPU, unless that result is
/// cached. The new starter throws GpuFault if they differ, or if the GPU fails meanwhile.
GpuStarter withGpuCheck(GpuStarter start);

} // namespace spectrail
