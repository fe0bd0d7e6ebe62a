#pragma once

// The stages as releases had them. Only programs that were written for those use them.

#include "cpu-fallback/Processor.h"
#include "engine/compat/Wrappers.h"
#include "engine/tail/Windows.h"

#include <cstdint>
#include <memory>
#include <optional>
#include <utility>

namespace spectrail::cpu {

struct CpuProcessor : compat::WrappedProcessor {
    CpuProcessor(const GroupShape& shape, std::shared_ptr<const ShapeTables> tables, WorkerPool& pool)
        : WrappedProcessor(std::make_unique<Processor>(shape, std::move(tables), pool)) {}

    static std::uint64_t bytes(const GroupShape& shape, int threads) { return Processor::bytes(shape, threads); }
};

/// The whole transform in its place: Thinning works on tiles only.
class PrunedInverse {
public:
    static bool pays(BlockGeometry geometry) { return Thinning::pays(geometry); }
    static int spectrumFloats(int size) { return size + 4 * binPadding; }

    explicit PrunedInverse(BlockGeometry geometry) : transform_(geometry.size()) {}

    /// Sample n of the whole transform lands at n modulo this.
    int period() const { return transform_.twiddles().size; }
    void compensate(Floats& /*synthesisWindow*/) const {}
    SplitBins binsIn(float* spectrum) const { return {spectrum, spectrum + spectrumFloats(period()) / 2}; }
    void invert(float* spectrum, Position /*end*/, float* samples) const {
        Floats packed(RealTransform::packedFloats(period()));
        packSpectrum(transform_.twiddles(), binsIn(spectrum), packed.data());
        transform_.invert(packed.data(), samples);
    }

private:
    RealTransform transform_;
};

struct Tables : ShapeTables {
    explicit Tables(const GroupShape& shape) : ShapeTables(shape), transform(shape.size) {
        synthesis = synthesisWindow(shape.geometry());
        if (thinning)
            pruned.emplace(shape.geometry());
    }

    RealTransform transform;
    std::optional<PrunedInverse> pruned;
};

inline float followEnvelopes(const TailCoefficients& voice, ConstStereoView magnitudes, const float* release,
                             StereoView envelope) {
    return followBins(voice, magnitudes, release, envelope, 0);
}

inline void writeCarrier(const CarrierRecipe& recipe, ConstStereoView envelope, SplitBins left, SplitBins right) {
    addCarrier(recipe, 0, envelope, {left, right}, true, nullptr, nullptr);
}

inline void packCarrier(const CarrierRecipe& recipe, const Twiddles& twiddles, ConstStereoView envelope,
                        float* packedLeft, float* packedRight) {
    PaddedBins parts(4, twiddles.size / 2 + 1);
    writeCarrier(recipe, envelope.first(twiddles.size / 2 + 1), parts.split(), {parts[2], parts[3]});
    packSpectrum(twiddles, parts.split(), packedLeft);
    packSpectrum(twiddles, {parts[2], parts[3]}, packedRight);
}

} // namespace spectrail::cpu
