#include "cpu-fallback/compat/Stages.h"

#include <algorithm>

namespace spectrail::cpu {

void PrunedInverse::invert(float* spectrum, Position end, float* samples) const {
    const int tiles = geometry_.size() / 2 / tileBins;
    StereoBuffer turns(2 * geometry_.hopsPerNoise());
    thinning_.writeTurns(end, turns.view());
    Floats parts(static_cast<std::size_t>(tiles) * thinning_.partFloats());
    for (int number = 0; number < tiles; ++number) {
        const BinRange range{number * tileBins, number == tiles - 1 ? geometry_.bins() : (number + 1) * tileBins};
        StereoArray<tileBins + 2 * Thinning::mostMargin> padded{};
        const StereoView tile = padded.first(0).slice(Thinning::mostMargin, range.count());
        const SplitBins bins = binsIn(spectrum).from(range.first);
        copy({bins.re, bins.im, tile.frames}, tile);
        thinning_.thin(range, {tile.left, tile.right}, turns.view(),
                       parts.data() + std::ptrdiff_t{number} * thinning_.partFloats());
    }
    PaddedBins thinned(2, period() / 2 + 1);
    thinning_.addUp(parts.data(), 0, tiles, thinned.split());
    packSpectrum(transform_.twiddles(), thinned.split(), spectrum);
    transform_.invert(spectrum, samples);
    std::rotate(samples, samples + period() - geometry_.readOffset(end, 1) % period(), samples + period());
}

void writeCarrier(const CarrierRecipe& recipe, ConstStereoView envelope, SplitBins left, SplitBins right) {
    addCarrier(recipe, 0, envelope, {left, right}, true);
}

void packCarrier(const CarrierRecipe& recipe, const Twiddles& twiddles, ConstStereoView envelope, float* packedLeft,
                 float* packedRight) {
    const int bins = twiddles.size / 2 + 1;
    PaddedBins parts(4, bins);
    writeCarrier(recipe, envelope.first(bins), parts.split(), {parts[2], parts[3]});
    packSpectrum(twiddles, parts.split(), packedLeft);
    packSpectrum(twiddles, {parts[2], parts[3]}, packedRight);
}

} // namespace spectrail::cpu
