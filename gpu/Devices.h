#pragma once

// Finding and choosing a device. Each throws std::runtime_error with the reason why there is none.

#include "engine/tail/BackendModule.h"

#include <string>

namespace spectrail::gpu {

/// It starts no device.
GpuSurvey survey();

struct StartedDevice {
    int number = 0;
    std::string name;
    std::string identity; ///< see GpuBackend::identity
};

/// Starts the strongest device that matches `choice` (see GpuOptions::device) and can load the kernels.
StartedDevice startDevice(const std::string& choice);

/// CUDA sends a call to the device that its thread has selected last.
void selectDevice(int number);

} // namespace spectrail::gpu
