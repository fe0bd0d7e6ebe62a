#pragma once

#include "gpu/Processor.h"
#include "gpu/compat/CudaBackend.h"

#include <cstdint>
#include <memory>
#include <utility>

namespace spectrail::gpu {

/// Processor as releases had it.
struct CudaProcessor : compat::WrappedProcessor {
    explicit CudaProcessor(const GroupShape& shape) : WrappedProcessor(makeTailBackend()->makeGpuProcessor(shape)) {}
    CudaProcessor(const GroupShape& shape, const std::shared_ptr<WorkspacePool>& pool)
        : WrappedProcessor(std::make_unique<Processor>(shape, pool)) {}

    static std::uint64_t deviceBytes(const GroupShape& shape) { return Processor::deviceBytes(shape); }
    static std::uint64_t pinnedBytes(const GroupShape& shape) { return Processor::pinnedBytes(shape); }
};

} // namespace spectrail::gpu
