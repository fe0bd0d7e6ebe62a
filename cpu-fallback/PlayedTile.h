#pragma once

#include "cpu-fallback/Kernels.h"
#include "engine/tail/ScalarBins.h"

#include <array>

namespace spectrail::cpu {

/// What pitch, keys and purity make of a voice's envelopes, in the part of one tile that lies in its band.
class PlayedTile {
public:
    /// `envelopes` are all of the voice's, padded as for moveBins. They must stay as they are while this is used.
    /// An empty band computes nothing.
    void compute(const TailSettings& voice, int lineRadius, ConstStereoView envelopes, BinRange band);

    /// The level of the noise, from the band's first bin on.
    ConstStereoView noise() const { return noise_; }

    /// `spectra` begin at the band's first bin too.
    void addLinesTo(const StereoBins& spectra) const;

private:
    struct Tone {
        int place; ///< in the band
        scalar::StereoComplexBin value;
    };

    void gatherLines(const TailCoefficients& voice, int radius, int bins, BinRange band, BinRange known,
                     ConstStereoView magnitudes);

    StereoArray<widestTileBins> memory_;
    ConstStereoView noise_;
    std::array<Tone, mostTileLines> tones_;
    int toneCount_ = 0;
};

} // namespace spectrail::cpu
