#include "cpu-fallback/Blocks.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>

namespace spectrail::cpu {

Blocks::Blocks(const GroupShape& shape, int hops, const ShapeTables& tables)
    : geometry_(shape.geometry()), tables_(tables) {
    const int period = tables.inverse.twiddles().size;
    const int partFloats = tables.thinning ? shape.size / 2 / tileBins * tables.thinning->partFloats() : 0;
    blocks_.assign(std::size_t{2} * hops,
                   {PaddedBins(2, period / 2 + 1), Floats(std::max(partFloats, RealTransform::packedFloats(period)))});
    phasors_.assign(tables.thinning ? hops : 0, StereoBuffer(shape.size / shape.hop));
}

void Blocks::begin(Position start, int hops, int firstTile, int endTile) {
    start_ = start;
    firstTile_ = firstTile;
    endTile_ = endTile;
    for (int hop = 0; tables_.thinning && hop < hops; ++hop)
        tables_.thinning->writePhasors(endOf(hop), phasors_[hop].view());
}

StereoBins Blocks::binsOf(int hop, int firstBin) {
    return {blocks_[2UL * hop].bins.split().from(firstBin), blocks_[2UL * hop + 1].bins.split().from(firstBin)};
}

void Blocks::write(int hop, int tile, BinRange bins, const StereoBins& spectra) {
    for (const int channel : {0, 1}) {
        Block& block = blocks_[2 * hop + channel];
        const SplitBins from = spectra[channel];
        if (tables_.thinning)
            tables_.thinning->thin(bins, from, phasors_[hop].view(),
                                   block.parts.data() + std::ptrdiff_t{tile} * tables_.thinning->partFloats());
        else
            copy({from.re, from.im, bins.count()}, StereoView{block.bins[0], block.bins[1]}.from(bins.first));
    }
}

void Blocks::finish(WorkerPool& pool, StereoView overlap, StereoView finished) {
    const int hop = geometry_.hop();
    const int hops = finished.frames / hop;
    const int period = tables_.inverse.twiddles().size;
    pool.forEach(2 * hops, pool.workersFor(std::int64_t{3} * hops * period),
                 [&](int block, int /*worker*/) { invert(blocks_[block]); });
    for (int index = 0; index < 2 * hops; ++index) {
        const float* samples = blocks_[index].bins[0];
        const auto half = [&](int which) {
            return samples +
                   (tables_.thinning ? (1 - which) * (period - hop) : geometry_.readOffset(endOf(index / 2), which));
        };
        overlapAdd(half(0), half(1), tables_.synthesis.data(), overlap.channel(index % 2),
                   finished.from(index / 2 * hop).channel(index % 2), hop);
    }
}

void Blocks::invert(Block& block) const {
    if (tables_.thinning)
        tables_.thinning->addUp(block.parts.data(), firstTile_, endTile_, block.bins.split());
    packSpectrum(tables_.inverse.twiddles(), block.bins.split(), block.parts.data());
    tables_.inverse.invert(block.parts.data(), block.bins[0]);
}

} // namespace spectrail::cpu
