#pragma once

#include "engine/compat/Wrappers.h"
#include "gpu/CudaTailBackend.h"

#include <memory>

namespace spectrail::gpu {

inline std::unique_ptr<Backend> makeBackendWith(const GpuOptions& options) {
    return compat::wrap(makeTailBackend(options));
}

inline std::unique_ptr<Backend> makeBackend() {
    return makeBackendWith({});
}

} // namespace spectrail::gpu
