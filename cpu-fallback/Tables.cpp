#include "cpu-fallback/Tables.h"

#include "engine/tail/Windows.h"

#include <algorithm>

namespace spectrail::cpu {

Tables::Tables(const GroupShape& shape)
    : transform(shape.size), synthesis(synthesisWindow(shape.geometry())), blend(carrierBlend(shape.geometry())),
      rowBins(viewRowBins(shape.sampleRate, shape.size)) {
    if (shape.window == 0)
        analysis = analysisWindow(shape.geometry());
    else
        shortWindow = ShortWindow{RealTransform(shape.window), shortWindows(shape.window)};
    if (shape.window == 0 && LargeAnalysis::pays(shape.size))
        large.emplace(analysis);
    if (PrunedInverse::pays(shape.geometry()))
        pruned.emplace(shape.geometry()).compensate(synthesis);
}

Workspace::Workspace(int size)
    : spectra(PrunedInverse::spectrumFloats(size)),
      packed(std::max(RealTransform::packedFloats(size), LargeAnalysis::matrixFloats(size))), samples(size) {}

} // namespace spectrail::cpu
