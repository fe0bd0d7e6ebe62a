#pragma once

#include "cpu-fallback/Kernels.h"

#include <complex>
#include <vector>

namespace spectrail::cpu {

/// Shortens the inverse transform of a short hop, which keeps only 2H of its N samples.
///
/// Smoothing a spectrum multiplies its signal by a window, and keeping every `step`th bin folds that signal onto
/// N / step samples. A Kaiser-Bessel kernel gives a window that is all but zero where it would fold onto the samples
/// that we want. So a transform `step` times shorter yields them, to within rounding, once the window is divided out.
/// This is the gridding of a non-uniform FFT. It is linear, so each tile of bins is thinned by itself while it is in
/// the cache, and the parts are added up afterwards. Once built, any number of threads may use it at once.
class Thinning {
public:
    /// The most zeros that `thin` reads on either side of a tile.
    static constexpr int mostMargin = 256;

    /// Whether it is quicker than a whole transform.
    static bool pays(BlockGeometry geometry);

    explicit Thinning(BlockGeometry geometry);

    /// The length of the short transform. The block's first hop lies at its end, and the second at its start.
    int period() const { return geometry_.size() / step_; }

    int partFloats() const { return 2 * (tileBins / step_ + 8); }

    /// Divides the kernel's window out of the 2H values of `synthesisWindow`.
    void compensate(Floats& synthesisWindow) const;

    /// The phasors of the bins that move the middle of the block that ends at `end` to sample 0. They repeat after N /
    /// H.
    void writePhasors(Position end, StereoView phasors) const;

    /// Of a tile, before anything is written to it.
    void clearMargins(SplitBins bins) const;

    /// Writes what `bins`, which it overwrites, add to the short spectrum.
    void thin(BinRange tile, SplitBins bins, ConstStereoView phasors, float* part) const;

    /// Adds up the parts of the tiles from `firstTile` up to `endTile`. `thinned` is padded at both ends.
    void addUp(const float* parts, int firstTile, int endTile, SplitBins thinned) const;

private:
    int marginBelow() const { return (thinningSteps - 1) * step_; }

    BlockGeometry geometry_;
    int step_;
    Floats kernel_;
    std::vector<std::complex<float>> roots_;
};

} // namespace spectrail::cpu
