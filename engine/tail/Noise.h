#pragma once

// The carrier's noise is a pure function of seed, block, bin and component. This is the part that is done once a
// block; BinFormulas.inc turns a key and a bin into numbers. Changing either changes every stored preset's sound.

#include "engine/base/Scramble.h"

#include <cstdint>

namespace spectrail {

/// Selects one complex noise spectrum. With a single word, two spectra could be the same one moved by some bins.
struct SpectrumKey {
    std::uint32_t offset;
    std::uint32_t mask;
};

struct BlockKey {
    SpectrumKey mid;
    SpectrumKey side;
};

SPECTRAIL_HOST_DEVICE BlockKey blockKey(std::int64_t seed, std::int64_t block) {
    const std::uint64_t mid = scramble(scramble(static_cast<std::uint64_t>(seed)) + static_cast<std::uint64_t>(block));
    const std::uint64_t side = scramble(mid);
    return {{static_cast<std::uint32_t>(mid), static_cast<std::uint32_t>(mid >> 32U)},
            {static_cast<std::uint32_t>(side), static_cast<std::uint32_t>(side >> 32U)}};
}

} // namespace spectrail
