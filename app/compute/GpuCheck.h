#pragma once

// Compares a GPU with the CPU before it is first trusted with a user's sound.

#include "app/system/Files.h"
#include "engine/tail/GpuThread.h"

namespace spectrail {

/// Where the results are remembered, for each device, driver and module. Deleting it has them all checked again.
Path gpuCheckFile();

/// `start`, and then a few hops on both the GPU and the CPU, unless the result of that is remembered. The new starter
/// throws GpuFault if they differ, or if the GPU fails meanwhile.
GpuStarter withGpuCheck(GpuStarter start);

} // namespace spectrail
