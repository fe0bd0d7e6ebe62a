#pragma once

#include "cpu-fallback/ShapeTables.h"
#include "engine/base/WorkerPool.h"

#include <vector>

namespace spectrail::cpu {

/// For an output that gets no block: it ends with what was left of the last one.
inline void releaseOverlap(StereoView overlap, StereoView finished) {
    clear(finished.from(overlap.frames));
    copy(overlap, finished);
    clear(overlap);
}

/// The blocks of one output in one pass. Tiles write their spectra, and then those become samples.
class Blocks {
public:
    /// `tables` must outlive it.
    Blocks(const GroupShape& shape, int hops, const ShapeTables& tables);

    /// Begins a pass at that position, in which only the tiles from `firstTile` up to `endTile` have sound.
    void begin(Position start, int hops, int firstTile, int endTile);
    Position endOf(int hop) const { return start_ + Position{hop + 1} * geometry_.hop(); }

    /// Whether that tile must write its spectra. With thinning, a silent one need not.
    bool needs(int tile) const { return !tables_.thinning || (tile >= firstTile_ && tile < endTile_); }

    /// The bins of a hop from `firstBin` on, for writing in place. With thinning, only `write` will do.
    StereoBins binsOf(int hop, int firstBin);

    /// Copies or thins a tile's spectra, which it may overwrite. Different tiles may be written at once.
    void write(int hop, int tile, BinRange bins, const StereoBins& spectra);

    /// The inverse transforms and the overlap-add, for all hops of `finished`.
    void finish(WorkerPool& pool, StereoView overlap, StereoView finished);

private:
    /// One channel of one hop.
    struct Block {
        PaddedBins bins; ///< and after the inverse its samples
        Floats parts;    ///< by tile, before they are added up to `bins`; and then those, packed
    };

    void invert(Block& block) const;

    BlockGeometry geometry_;
    const ShapeTables& tables_;
    std::vector<Block> blocks_;         ///< by hop and channel
    std::vector<StereoBuffer> phasors_; ///< by hop, for thinning
    Position start_ = 0;
    int firstTile_ = 0;
    int endTile_ = 0;
};

} // namespace spectrail::cpu
