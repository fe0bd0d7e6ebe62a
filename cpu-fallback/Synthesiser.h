#pragma once

#include "cpu-fallback/Envelopes.h"

#include <span>
#include <vector>

namespace spectrail::cpu {

/// For an output that gets no block: it ends with what was left of the last one.
inline void releaseOverlap(StereoView overlap, StereoView finished) {
    clear(finished.from(overlap.frames));
    copy(overlap, finished);
    clear(overlap);
}

/// Computes the hops of one pass for one output at a time, with the memory that this takes.
///
/// Bins know nothing of each other, unless a voice drifts or has pitch, keys or purity. So threads share the tiles, and
/// each takes its tile through all voices and hops. Then they share the inverse transforms. Voices are always added in
/// the same order, so the samples depend neither on the threads nor on the length of the pass.
class Synthesiser {
public:
    /// The references must outlive it.
    Synthesiser(const GroupShape& shape, int hops, const ShapeTables& tables, Analyser& analyser, WorkerPool& pool);

    /// Writes `finished`, which begins at `start`.
    void compute(std::span<Envelopes* const> voices, Position start, StereoView overlap, StereoView finished);

private:
    struct Tile;

    /// One channel of one hop.
    struct Block {
        PaddedBins bins; ///< and after the inverse its samples
        Floats parts;    ///< by tile, before they are added up to `bins`; and then those, packed
    };

    void layOutTiles();
    int endOfRun(int firstHop, int hops) const;
    Position endOf(int hop) const { return start_ + Position{hop + 1} * geometry_.hop(); }
    template <class Work>
    void forEachTile(int hops, const Work& work);
    void computeRun(int firstHop, int endHop, int hops);
    void passOn(Tile& tile, int hop);
    void computeTile(Tile& tile, int firstHop, int endHop, int hops);
    StereoBins spectraOf(Tile& tile, int hop);
    void invert(Block& block) const;

    BlockGeometry geometry_;
    const ShapeTables& tables_;
    Analyser& analyser_;
    WorkerPool& pool_;
    std::vector<Block> blocks_;       ///< by hop and channel
    std::vector<StereoBuffer> turns_; ///< by hop

    // Of the present call.
    std::vector<Envelopes*> awake_;
    std::vector<Envelopes*> copying_; ///< those of them that use copies in this run of hops
    Position start_ = 0;
    bool onlyBandCounts_ = false;
    int binsPerTile_ = 0;
    int firstTile_ = 0; ///< of the voices' bands
    int endTile_ = 0;
};

} // namespace spectrail::cpu
