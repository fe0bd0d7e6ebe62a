#pragma once

#include "cpu-fallback/FftwPlan.h"
#include "cpu-fallback/Kernels.h"

#include <array>
#include <vector>

namespace spectrail::cpu {

/// The inverse transform for a short hop, which keeps only 2H of its N samples.
///
/// Smoothing a spectrum multiplies its signal by a window, and keeping every `step`th bin folds that signal onto
/// N / step samples. A Kaiser-Bessel kernel gives a window that is all but zero where it would fold onto the samples
/// that we want. So a transform `step` times shorter yields them, to within rounding, once the window is divided out.
/// This is the gridding of a non-uniform FFT. Once built, any number of threads may use it at once.
class PrunedInverse {
public:
    /// The kernel, turned to the samples that one block keeps. It serves every voice and channel of that hop.
    struct Taps {
        static constexpr int most = 256;
        alignas(64) std::array<float, most> re;
        alignas(64) std::array<float, most> im;
    };

    /// Whether it is quicker than a whole transform.
    static bool pays(BlockGeometry geometry);

    /// The floats that one channel's spectrum takes.
    static int spectrumFloats(int size);

    explicit PrunedInverse(BlockGeometry geometry);

    /// Sample n of the whole transform lands at n modulo this.
    int period() const { return geometry_.size() / step_; }

    /// Divides the kernel's window out of the 2H values of `synthesisWindow`.
    void compensate(Floats& synthesisWindow) const;

    /// Where the bins go, within `spectrum`.
    SplitBins binsIn(float* spectrum) const;

    /// For the block that ends at `end`.
    Taps tapsAt(Position end) const;

    /// The bins that `invert` reads, if all above `lastBin` are 0.
    int binsRead(int lastBin) const;

    /// Writes the samples that the block reads. `samples` holds N floats, and the rest is scratch.
    void invert(float* spectrum, const Taps& taps, int lastBin, float* samples) const;
    void invert(float* spectrum, Position end, float* samples) const {
        invert(spectrum, tapsAt(end), geometry_.bins() - 1, samples);
    }

private:
    BlockGeometry geometry_;
    int step_;
    std::vector<double> kernel_;
    FftwPlan plan_;
};

} // namespace spectrail::cpu
