#pragma once

#include "cpu-fallback/CpuTailBackend.h"
#include "engine/compat/Wrappers.h"

#include <memory>

namespace spectrail::cpu {

inline std::unique_ptr<Backend> makeBackend(WorkerPool& pool) {
    return compat::wrap(makeTailBackend(pool));
}

} // namespace spectrail::cpu
