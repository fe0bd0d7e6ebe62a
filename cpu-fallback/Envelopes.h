#pragma once

#include "cpu-fallback/Analyser.h"

#include <atomic>
#include <cstdint>

namespace spectrail::cpu {

/// One voice's envelopes, and what hops do to them: `slide`, then `follow` and `addTo` on each tile and hop, and then
/// `endPass`. Different tiles may be worked on at once.
class Envelopes {
public:
    /// The two blocks of noise that neighbouring short hops share, for one tile.
    struct SharedNoise {
        alignas(64) float blocks[2][4 * paddedTileBins];
        std::int64_t now; ///< the number of the earlier one, or -2 for none
    };

    explicit Envelopes(BlockGeometry geometry);

    void set(const TailSettings& settings);
    const TailCoefficients& coefficients() const { return settings_.coefficients; }
    bool isPitched() const { return coefficients().pitchStep != transposeUnit; }
    bool onlyBandCounts() const { return settings_.onlyBandCounts; }
    bool isAsleep() const { return asleep_; }

    /// By the drift of the hop that ends at `end`.
    void slide(Position end);

    /// `heard` are the tile's magnitudes. The `last` hop of a pass tells whether the voice falls asleep.
    void follow(BinRange tile, Analyser& analyser, int hop, ConstStereoView heard, bool last);

    /// `spectra` start at the tile, and the `first` voice replaces what they hold. With a pitch, it reads other tiles
    /// too, so all must have been followed.
    void addTo(BinRange tile, Position end, const float* blend, SharedNoise* noise, const StereoBins& spectra,
               bool first) const;

    void endPass();

    ConstStereoView values() const { return values_.view().first(geometry_.bins()); }
    float energyInBand() const;
    void forget();
    void restore(ConstStereoView values);
    void takeOver(Envelopes& former);

private:
    BlockGeometry geometry_;
    TailSettings settings_;
    StereoBuffer values_; ///< padded for moveBins
    bool asleep_ = true;  ///< they are all zero
    std::atomic<bool> rings_ = false;

    float flatBeta_ = 0; ///< if it is the same in every bin
    Floats betas_;
    bool betasAreStale_ = false;
};

} // namespace spectrail::cpu
