#pragma once

#include "engine/base/WorkerPool.h"
#include "engine/tail/StretchProcessor.h"
#include "engine/tail/ViewAxis.h"

#include <memory>

namespace spectrail::cpu {

/// The back end on FFTW and Highway. It spreads a group's voices over `pool`, which must outlive it.
std::unique_ptr<TailBackend> makeTailBackend(WorkerPool& pool);

/// One of that back end's processors, with the function that time stretching needs.
std::unique_ptr<StretchProcessor> makeStretchProcessor(const GroupShape& shape, WorkerPool& pool);

/// A meter on the same transforms, with a Hann window of `size` frames.
std::unique_ptr<SpectrumMeter> makeSpectrumMeter(int sampleRate, int size);

} // namespace spectrail::cpu
