#pragma once

#include "engine/tail/BackendModule.h"

#include <memory>

namespace spectrail::gpu {

/// The back end on a CUDA device. Throws std::runtime_error with the reason why there is none.
std::unique_ptr<GpuBackend> makeTailBackend(const GpuOptions& options = {});

} // namespace spectrail::gpu
