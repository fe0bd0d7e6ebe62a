#pragma once

#include "cpu-fallback/LargeAnalysis.h"
#include "cpu-fallback/PrunedInverse.h"
#include "cpu-fallback/RealTransform.h"

#include <array>
#include <optional>
#include <vector>

namespace spectrail::cpu {

/// What follows from rate, size, hop and window alone.
struct Tables {
    explicit Tables(const GroupShape& shape);

    struct ShortWindow {
        RealTransform transform;
        std::array<Floats, 2> windows;
    };

    RealTransform transform;
    std::optional<PrunedInverse> pruned; ///< takes the place of transform.invert, where it pays
    Floats analysis;
    Floats synthesis;
    Floats blend;
    std::vector<RowBins> rowBins;
    std::optional<ShortWindow> shortWindow; ///< takes the place of `analysis`
    std::optional<LargeAnalysis> large;     ///< takes the place of transform.magnitudes, where it pays
};

/// One thread's working memory.
struct Workspace {
    explicit Workspace(int size);

    StereoBuffer spectra; ///< each channel holds one, packed or split
    Floats packed;
    Floats samples;
};

} // namespace spectrail::cpu
