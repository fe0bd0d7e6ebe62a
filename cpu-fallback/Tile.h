#pragma once

#include "cpu-fallback/Blocks.h"
#include "cpu-fallback/Envelopes.h"
#include "cpu-fallback/PlayedTile.h"

#include <array>
#include <cstdint>
#include <optional>
#include <span>

namespace spectrail::cpu {

/// How a voice gets through a run of hops. It is chosen once for each voice and run, and does not change the samples.
enum class Strategy {
    /// Each bin plays its own envelope, so a tile follows and plays hop after hop.
    InPlace,
    /// Bins play envelopes of other tiles. All tiles are followed first, and then played once: the run is a single hop,
    /// or the envelopes stand still.
    FollowFirst,
    /// Bins play a narrow range of other envelopes, through pitch or purity. A tile follows and plays a copy of that
    /// range, and the envelopes themselves catch up after the run.
    OnCopy,
};

/// Consecutive hops of a pass that a tile can compute without waiting for another, and the voices of one output.
struct Run {
    struct Voice {
        Envelopes* envelopes;
        Strategy strategy;
    };

    BlockGeometry geometry;
    const ShapeTables& tables;
    Analyser& analyser;
    Blocks& blocks;
    std::span<const Voice> voices;
    int firstHop;
    int endHop;
};

/// One thread's work on one range of bins, through all voices and hops of a run. It lives on that thread's stack.
class Tile {
public:
    Tile(const Run& run, int number, BinRange bins) : run_(run), number_(number), bins_(bins) {}

    /// Advances the envelopes of the voices with that strategy, and plays nothing.
    void follow(Strategy strategy);

    /// Adds up the spectra of all voices, and writes them to the blocks.
    void synthesise();

private:
    void playInPlace(Envelopes& voice);
    void playFollowed(const Envelopes& voice);
    void playOnCopy(const Envelopes& voice);

    ConstStereoView heard(int hop);
    void addToSpectra(const Envelopes& voice, int hop);
    void addNoise(const Envelopes& voice, int hop, BinRange band, const StereoBins& to, bool replace);
    StereoBins spectraOf(int hop);
    bool writesBlocksInPlace() const { return run_.voices.size() == 1 && !run_.tables.thinning; }
    /// One voice alone uses the same memory for each hop, which so stays in the nearest cache.
    int slotOf(int hop) const { return run_.voices.size() > 1 ? hop : 0; }

    const Run& run_;
    int number_;
    BinRange bins_;
    PlayedTile played_; ///< Of the present voice and hop.

    /// The input's magnitudes, which all voices share.
    std::array<std::optional<ConstStereoView>, mostPassHops> heard_;
    StereoArray<paddedTileBins> magnitudes_[mostPassHops];

    /// The two blocks of noise that the present voice's short hops lie between, and the number of the earlier one.
    alignas(64) float noise_[2][4 * paddedTileBins];
    std::optional<std::int64_t> noiseBlock_;

    /// Voices are added up here, since beside another thread's tile the cores would prefetch each other's bins.
    alignas(64) float spectra_[mostPassHops][4][paddedTileBins + 2 * Thinning::mostMargin];
};

} // namespace spectrail::cpu
