#pragma once

#include "cpu-fallback/Analyser.h"
#include "cpu-fallback/PlayedTile.h"

#include <atomic>
#include <cstdint>
#include <utility>

namespace spectrail::cpu {

/// One voice's envelopes, and what hops do to them: `slide`, then `follow`, `play` and `addTo` on each tile and hop,
/// and then `endPass`. Different tiles may be worked on at once.
class Envelopes {
public:
    /// The two blocks of noise that neighbouring short hops share, for one tile.
    struct SharedNoise {
        alignas(64) float blocks[2][4 * paddedTileBins];
        std::int64_t now; ///< the number of the earlier one, or -2 for none
    };

    explicit Envelopes(const GroupShape& shape);

    void set(const TailSettings& settings);
    const TailCoefficients& coefficients() const { return settings_.coefficients; }
    bool readsOtherTiles() const { return coefficients().readsOtherBins(); }
    bool onlyBandCounts() const { return settings_.onlyBandCounts; }
    bool isAsleep() const { return asleep_; }

    /// By the drift of the hop that ends at `end`.
    void slide(Position end);

    /// `heard` are the tile's magnitudes. The `last` hop of a pass decides whether the voice has fallen silent.
    void follow(BinRange tile, Analyser& analyser, int hop, ConstStereoView heard, bool last);

    /// If it reads other tiles, all must have been followed.
    void play(BinRange tile, PlayedTile& played) const { play(tile, values(), played); }

    // Purity alone reads only a margin around a tile. So a tile can go through many hops on a copy of its own, in which
    // it follows the margins too. Each tile calls `copyOut`, `playCopy` for each hop and `copyBack`, between one
    // `beginCopies` and `endCopies`.
    bool canUseCopies() const;
    BinRange withMargins(BinRange tile) const { return widened(tile, lineMargin(lineRadius_), geometry_.bins()); }
    void beginCopies();
    void copyOut(BinRange tile, StereoView own) const;
    void playCopy(BinRange tile, ConstStereoView heard, StereoView own, PlayedTile* played);
    void copyBack(BinRange tile, ConstStereoView own, bool last);
    void endCopies() { std::swap(values_, nextValues_); }

    /// `spectra` start at the tile, and the `first` voice replaces what they hold.
    void addTo(BinRange tile, const PlayedTile& played, Position end, const float* blend, SharedNoise* noise,
               const StereoBins& spectra, bool first) const;

    void endPass();

    ConstStereoView values() const { return values_.view().first(geometry_.bins()); }
    float energyInBand() const;
    void resetToSilence();
    void restore(ConstStereoView values);
    void moveStateFrom(Envelopes& former);

private:
    BinRange soundingPartOf(BinRange tile) const;
    void play(BinRange tile, ConstStereoView envelopes, PlayedTile& played) const;

    BlockGeometry geometry_;
    int lineRadius_;
    TailSettings settings_;
    StereoBuffer values_;     ///< padded for moveBins
    StereoBuffer nextValues_; ///< where copies come back; empty until then
    bool asleep_ = true;      ///< they are all zero
    std::atomic<bool> rings_ = false;

    float flatBeta_ = 0; ///< if it is the same in every bin
    Floats betas_;
    bool betasAreStale_ = false;
};

} // namespace spectrail::cpu
