#include "cpu-fallback/Synthesiser.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <iterator>
#include <optional>

namespace spectrail::cpu {

/// A thread's working memory, by hop.
struct Synthesiser::Tile {
    int number;
    BinRange bins;
    Envelopes::SharedNoise noise;
    PlayedTile played;
    StereoArray<widestTileBins> magnitudes[mostPassHops];
    StereoArray<widestTileBins> own; ///< see Envelopes::canUseCopies
    alignas(64) float spectra[mostPassHops][4][paddedTileBins + 2 * Thinning::mostMargin]; ///< before they are thinned
};

Synthesiser::Synthesiser(const GroupShape& shape, int hops, const ShapeTables& tables, Analyser& analyser,
                         WorkerPool& pool)
    : geometry_(shape.geometry()), tables_(tables), analyser_(analyser), pool_(pool) {
    const int period = tables.inverse.twiddles().size;
    const int partFloats = tables.thinning ? shape.size / 2 / tileBins * tables.thinning->partFloats() : 0;
    blocks_.assign(std::size_t{2} * hops,
                   {PaddedBins(2, period / 2 + 1), Floats(std::max(partFloats, RealTransform::packedFloats(period)))});
    turns_.assign(tables.thinning ? hops : 0, StereoBuffer(shape.size / shape.hop));
    awake_.reserve(shape.voices);
    copying_.reserve(shape.voices);
}

void Synthesiser::compute(std::span<Envelopes* const> voices, Position start, StereoView overlap, StereoView finished) {
    const int hop = geometry_.hop();
    const int hops = finished.frames / hop;
    const bool hears = analyser_.heardHops() > 0;
    start_ = start;
    awake_.clear();
    std::ranges::copy_if(voices, std::back_inserter(awake_), [&](const Envelopes* voice) {
        return !voice->isAsleep() || (hears && voice->coefficients().listening);
    });
    if (awake_.empty())
        return releaseOverlap(overlap, finished);
    layOutTiles();

    for (int first = 0, end = 0; first < hops; first = end) {
        end = endOfRun(first, hops);
        for (int index = first; tables_.thinning && index < end; ++index)
            tables_.thinning->writePhasors(endOf(index), turns_[index].view());
        const auto drifts = [](const Envelopes* voice) { return voice->coefficients().driftBins != 0; };
        pool_.forEach(static_cast<int>(awake_.size()),
                      pool_.workersFor(std::ranges::count_if(awake_, drifts) * geometry_.bins() / 4),
                      [&](int voice, int /*worker*/) { awake_[voice]->slide(endOf(first)); });
        computeRun(first, end, hops);
    }
    std::ranges::for_each(awake_, &Envelopes::endPass);

    const int period = tables_.inverse.twiddles().size;
    pool_.forEach(2 * hops, pool_.workersFor(std::int64_t{3} * hops * period),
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

void Synthesiser::computeRun(int firstHop, int endHop, int hops) {
    const auto usesCopies = [&](const Envelopes* voice) { return endHop - firstHop > 1 && voice->canUseCopies(); };
    const auto followsFirst = [&](const Envelopes* voice) { return voice->readsOtherTiles() && !usesCopies(voice); };
    if (std::ranges::any_of(awake_, followsFirst))
        forEachTile(1, [&](Tile& tile) {
            const ConstStereoView heard = analyser_.magnitudes(firstHop, tile.bins, tile.magnitudes[0].first(0));
            for (Envelopes* voice : awake_)
                if (followsFirst(voice))
                    voice->follow(tile.bins, analyser_, firstHop, heard, endHop == hops);
        });
    copying_.clear();
    std::ranges::copy_if(awake_, std::back_inserter(copying_), usesCopies);
    std::ranges::for_each(copying_, &Envelopes::beginCopies);
    forEachTile(endHop - firstHop, [&](Tile& tile) { computeTile(tile, firstHop, endHop, hops); });
    std::ranges::for_each(copying_, &Envelopes::endCopies);
}

/// Each thread gets as many bins that count. But thinning rounds by the tile, so there tiles must not follow the
/// threads.
void Synthesiser::layOutTiles() {
    const int half = geometry_.size() / 2;
    BinRange band{half - 1, 1};
    for (const Envelopes* voice : awake_)
        band = {std::min(band.first, voice->coefficients().firstBin),
                std::clamp(voice->coefficients().lastBin + 1, band.end, half)};
    onlyBandCounts_ = std::ranges::all_of(awake_, &Envelopes::onlyBandCounts);
    const int share = (onlyBandCounts_ ? band.end : half) / pool_.threads();
    const int even = (share / (share / tileBins + 1) / binPadding + 1) * binPadding;
    binsPerTile_ = tables_.thinning ? tileBins : std::max(even, tileBins / 4);
    firstTile_ = band.first / binsPerTile_;
    endTile_ = (band.end - 1) / binsPerTile_ + 1;
}

/// Where the hops end that a tile can take without looking at another.
int Synthesiser::endOfRun(int firstHop, int hops) const {
    int end = firstHop + 1;
    const auto crossesTiles = [&](const Envelopes* voice) {
        return (voice->readsOtherTiles() && !voice->coefficients().standsStill() && !voice->canUseCopies()) ||
               geometry_.driftAt(endOf(end), voice->coefficients().driftBins) != 0;
    };
    while (end < hops && std::ranges::none_of(awake_, crossesTiles))
        ++end;
    return end;
}

template <class Work>
void Synthesiser::forEachTile(int hops, const Work& work) {
    const int tiles = (geometry_.size() / 2 - 1) / binsPerTile_ + 1;
    const bool inBand = tables_.thinning && onlyBandCounts_;
    const int count = inBand ? endTile_ - firstTile_ : tiles;
    pool_.forEach(count, pool_.workersFor(std::ssize(awake_) * hops * count * binsPerTile_),
                  [&](int item, int /*worker*/) {
                      Tile tile;
                      tile.number = item + (inBand ? firstTile_ : 0);
                      tile.bins = {tile.number * binsPerTile_,
                                   tile.number == tiles - 1 ? geometry_.bins() : (tile.number + 1) * binsPerTile_};
                      work(tile);
                  });
}

/// Voices are added up in the thread's own memory: beside another thread's tile, the cores would prefetch each other's.
/// One voice alone uses the same memory for each hop, which so stays in the nearest cache.
StereoBins Synthesiser::spectraOf(Tile& tile, int hop) {
    if (!tables_.thinning && awake_.size() == 1)
        return {blocks_[2UL * hop].bins.split().from(tile.bins.first),
                blocks_[2UL * hop + 1].bins.split().from(tile.bins.first)};
    auto& parts = tile.spectra[awake_.size() > 1 ? hop : 0];
    return {SplitBins{parts[0], parts[1]}.from(Thinning::mostMargin),
            SplitBins{parts[2], parts[3]}.from(Thinning::mostMargin)};
}

void Synthesiser::computeTile(Tile& tile, int firstHop, int endHop, int hops) {
    const std::optional<Thinning>& thinning = tables_.thinning;
    const bool thins = thinning && tile.number >= firstTile_ && tile.number < endTile_;
    const bool sounds = thins || !thinning;

    const bool sharesNoise = endHop - firstHop > 1 && geometry_.hopsPerNoise() > 1;

    const BinRange wide = copying_.empty() ? tile.bins : copying_.front()->withMargins(tile.bins);
    const StereoView own = tile.own.first(wide.count());
    std::array<ConstStereoView, mostPassHops> heard;
    for (Envelopes* voice : awake_) {
        const bool copies = !copying_.empty() && voice->canUseCopies();
        if (copies)
            voice->copyOut(tile.bins, own);
        tile.noise.now = -2;
        for (int hop = firstHop; hop < endHop; ++hop) {
            const StereoBins spectra = spectraOf(tile, hop);
            const bool first = voice == awake_.front();
            if (first)
                heard[hop] = analyser_.magnitudes(hop, wide, tile.magnitudes[awake_.size() > 1 ? hop : 0].first(0));
            if (first && thins && (hop == firstHop || awake_.size() > 1))
                std::ranges::for_each(spectra, [&](SplitBins bins) { thinning->clearMargins(bins); });
            if (!voice->readsOtherTiles())
                voice->follow(tile.bins, analyser_, hop,
                              heard[hop].frames == 0
                                  ? heard[hop]
                                  : heard[hop].slice(tile.bins.first - wide.first, tile.bins.count()),
                              hop == hops - 1);
            if (copies)
                voice->playCopy(tile.bins, heard[hop], own, sounds ? &tile.played : nullptr);
            else if (sounds && hop == firstHop) // it stays the same, or is a view of the envelopes
                voice->play(tile.bins, tile.played);
            if (sounds)
                voice->addTo(tile.bins, tile.played, endOf(hop), tables_.blend.data(),
                             sharesNoise ? &tile.noise : nullptr, spectra, first);
            if (voice == awake_.back() && (thins || (!thinning && !first)))
                passOn(tile, hop);
        }
        if (copies)
            voice->copyBack(tile.bins, own, endHop == hops);
    }
}

/// From the tile's own memory to the blocks.
void Synthesiser::passOn(Tile& tile, int hop) {
    const std::optional<Thinning>& thinning = tables_.thinning;
    for (const int channel : {0, 1}) {
        Block& block = blocks_[2 * hop + channel];
        const SplitBins from = spectraOf(tile, hop)[channel];
        if (thinning)
            thinning->thin(tile.bins, from, turns_[hop].view(),
                           block.parts.data() + std::ptrdiff_t{tile.number} * thinning->partFloats());
        else
            copy({from.re, from.im, tile.bins.count()}, StereoView{block.bins[0], block.bins[1]}.from(tile.bins.first));
    }
}

void Synthesiser::invert(Block& block) const {
    if (tables_.thinning)
        tables_.thinning->addUp(block.parts.data(), firstTile_, endTile_, block.bins.split());
    packSpectrum(tables_.inverse.twiddles(), block.bins.split(), block.parts.data());
    tables_.inverse.invert(block.parts.data(), block.bins[0]);
}

} // namespace spectrail::cpu
