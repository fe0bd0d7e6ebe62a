#include "cpu-fallback/PlayedTile.h"

#include <algorithm>
#include <cmath>
#include <span>

namespace spectrail::cpu {

void PlayedTile::compute(const TailSettings& voice, int lineRadius, ConstStereoView envelopes, BinRange band) {
    if (band.count() <= 0)
        return;
    const TailCoefficients& coefficients = voice.coefficients;
    const int margin = coefficients.purity > 0 ? lineMargin(lineRadius) : 0;
    const BinRange known = widened(band, margin, envelopes.frames);
    ConstStereoView magnitudes = memory_.first(known.count());
    if (coefficients.keys)
        playChord(voice.chord, envelopes, known, memory_.first(known.count()));
    else if (coefficients.pitchStep != transposeUnit)
        moveBins(coefficients.pitchStep, 0, envelopes, known, memory_.first(known.count()));
    else
        magnitudes = envelopes.slice(known.first, known.count());
    noise_ = magnitudes.slice(band.first - known.first, band.count());
    toneCount_ = 0;
    if (coefficients.purity > 0)
        gatherLines(coefficients, lineRadius, envelopes.frames, band, known, magnitudes);
}

void PlayedTile::gatherLines(const TailCoefficients& voice, int radius, int bins, BinRange band, BinRange known,
                             ConstStereoView magnitudes) {
    std::array<Line, mostTileLines> lines; // NOLINT(cppcoreguidelines-pro-type-member-init)
    const int count = findLines(voice.purity, radius, bins, band, known, magnitudes, lines.data());
    if (count == 0)
        return;
    const StereoView own = memory_.first(known.count()).slice(band.first - known.first, band.count());
    if (noise_.left != own.left)
        copy(noise_.first(band.count() + binPadding), own);
    noise_ = own;

    for (const auto [bin, share] : std::span(lines).first(count)) {
        if (bin >= std::max(band.first, voice.firstBin) && bin < band.end) {
            const int first = std::max(bin - radius, 0);
            const ConstStereoView around =
                magnitudes.slice(first - known.first, std::min(bin + radius + 1, bins) - first);
            const scalar::StereoBin energy{share * sumOfSquares(around.left, around.frames),
                                           share * sumOfSquares(around.right, around.frames)};
            tones_[toneCount_++] = {bin - band.first, scalar::line(voice, bin, energy)};
        }
        const float kept = std::sqrt(1 - share);
        const int end = std::min(bin + radius + 1, band.end) - band.first;
        for (float* values : {own.left, own.right})
            for (int at = std::max(bin - radius - band.first, 0); at < end; ++at)
                values[at] *= kept;
    }
}

void PlayedTile::addLinesTo(const StereoBins& spectra) const {
    for (const auto& [place, value] : std::span(tones_).first(toneCount_)) {
        spectra[0].re[place] += value.left.re;
        spectra[0].im[place] += value.left.im;
        spectra[1].re[place] += value.right.re;
        spectra[1].im[place] += value.right.im;
    }
}

} // namespace spectrail::cpu
