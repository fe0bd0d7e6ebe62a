#pragma once

// The kernels and their arguments. Every pointer is to device memory, and a comment gives its indices, slowest first.

#include "engine/tail/TailCoefficients.h"
#include "engine/tail/ViewAxis.h"
#include "gpu/Handles.h"

namespace spectrail::gpu {

/// What one call works on.
struct Batch {
    BlockGeometry geometry;
    int voices;
    int hops;
    std::int64_t start;
};

struct WindowArguments {
    Batch batch;
    const float* history; ///< [frame][channel], a ring
    int historyFrames;
    int firstFrame;      ///< of the first block
    const float* window; ///< [sample]
    float* blocks;       ///< [hop][channel][sample]
};

struct ShapeArguments {
    Batch batch;
    const TailCoefficients* coefficients; ///< [voice]
    const float* release;                 ///< [voice][bin]
    const float* blend;                   ///< see carrierBlend
    const cufftComplex* analysis;         ///< [hop][channel][bin]
    const float* envelopesBefore;         ///< [voice][channel][bin]
    float* envelopesAfter;                ///< the same, and never the same memory: drift crosses threads
    cufftComplex* spectra;                ///< [voice][hop][channel][bin]
};

struct OverlapArguments {
    Batch batch;
    const float* blocks; ///< [voice][hop][channel][sample]
    const float* window; ///< two hops
    float* overlap;      ///< [voice][channel][frame of a hop]
    float* tails;        ///< [voice][channel][frame of the batch]
};

struct ColumnArguments {
    int voices;
    int bins;
    const float* envelopes;     ///< [voice][channel][bin]
    const std::uint8_t* chosen; ///< [voice]
    const RowBins* rowBins;     ///< [row]
    float* rows;                ///< [row], zero beforehand
};

/// Each queues one kernel.
void launch(const WindowArguments& arguments, const Stream& stream);
void launch(const ShapeArguments& arguments, const Stream& stream);
void launch(const OverlapArguments& arguments, const Stream& stream);
void launch(const ColumnArguments& arguments, const Stream& stream);

/// Loads them now and not at their first launch. Throws if they were not compiled for this device.
void loadKernels();

} // namespace spectrail::gpu
