#pragma once

// The stages as releases had them. Only programs that were written for those use them.

#include "cpu-fallback/Processor.h"

#include <optional>

namespace spectrail::cpu {

using CpuProcessor = Processor;

/// Thinning and its transform, on a whole spectrum.
class PrunedInverse {
public:
    static bool pays(BlockGeometry geometry) { return Thinning::pays(geometry); }
    static int spectrumFloats(int size) { return size + 4 * binPadding; }

    explicit PrunedInverse(BlockGeometry geometry) : geometry_(geometry), thinning_(geometry), transform_(period()) {}

    /// Sample n of the whole transform lands at n modulo this.
    int period() const { return thinning_.period(); }
    void compensate(Floats& synthesisWindow) const { thinning_.compensate(synthesisWindow); }
    SplitBins binsIn(float* spectrum) const { return {spectrum, spectrum + spectrumFloats(geometry_.size()) / 2}; }
    void invert(float* spectrum, Position end, float* samples) const;

private:
    BlockGeometry geometry_;
    Thinning thinning_;
    RealTransform transform_;
};

struct Tables : ShapeTables {
    explicit Tables(const GroupShape& shape) : ShapeTables(shape), transform(shape.size) {
        if (thinning)
            pruned.emplace(shape.geometry());
    }

    RealTransform transform;
    std::optional<PrunedInverse> pruned;
};

/// addCarrier for a whole envelope, in place of what the spectra hold.
void writeCarrier(const CarrierRecipe& recipe, ConstStereoView envelope, SplitBins left, SplitBins right);

/// The same, packed for RealTransform::invert.
void packCarrier(const CarrierRecipe& recipe, const Twiddles& twiddles, ConstStereoView envelope, float* packedLeft,
                 float* packedRight);

} // namespace spectrail::cpu
