#pragma once

#include "engine/tail/Backend.h"

namespace spectrail::gpu {

/// The back end on the first CUDA device. Throws std::runtime_error with the reason why there is none.
std::unique_ptr<Backend> makeBackend();

} // namespace spectrail::gpu
