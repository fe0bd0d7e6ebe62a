#include "cpu-fallback/Thinning.h"
#include "engine/mix/MixKernels.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace spectrail::cpu {
namespace {

/// Below these, the short transform saves less than the smoothing costs.
constexpr int smallestSize = 8192;
constexpr int smallestStep = 8;

/// At this step it costs next to nothing.
constexpr int largestStep = 32;

static_assert(8 * largestStep <= Thinning::mostMargin);

/// The period is at least twice the samples that we want, so the window has three quarters of a period to fall to zero.
/// That leaves errors near -120 dB.
constexpr double kaiserBeta = 0.75 * std::numbers::pi * thinningSteps;

int stepFor(BlockGeometry geometry) {
    return std::min(geometry.hopsPerNoise() / 2, largestStep);
}

/// The kernel's Fourier transform, that many periods from its centre.
double kernelWindow(double periods) {
    const double root = std::sqrt(std::pow(kaiserBeta, 2) - std::pow(std::numbers::pi * thinningSteps * periods, 2));
    return thinningSteps * std::sinh(root) / root;
}

} // namespace

bool Thinning::pays(BlockGeometry geometry) {
    return stepFor(geometry) >= smallestStep && geometry.size() >= smallestSize;
}

Thinning::Thinning(BlockGeometry geometry)
    : geometry_(geometry), step_(stepFor(geometry)), kernel_(thinningSteps * step_) {
    for (std::size_t tap = 1; tap < kernel_.size(); ++tap) { // the first has no partner, and stays 0
        const double place = 2 * static_cast<double>(tap) / static_cast<double>(kernel_.size()) - 1;
        kernel_[tap] =
            static_cast<float>(std::cyl_bessel_i(0.0, kaiserBeta * std::sqrt(1 - place * place)) / kernelWindow(0));
    }
    for (int power = 0; power < 2 * geometry.hopsPerNoise(); ++power)
        roots_.emplace_back(std::polar(1.0, std::numbers::pi * power / geometry.hopsPerNoise()));
}

void Thinning::compensate(Floats& synthesisWindow) const {
    for (int n = 0; n < std::ssize(synthesisWindow); ++n) {
        const double periods = static_cast<double>(n - geometry_.hop()) / period();
        synthesisWindow[n] = static_cast<float>(synthesisWindow[n] * kernelWindow(0) / kernelWindow(periods));
    }
}

void Thinning::writePhasors(Position end, StereoView phasors) const {
    const std::size_t hops = geometry_.readOffset(end, 1) / geometry_.hop();
    for (std::size_t bin = 0; bin < roots_.size(); ++bin) {
        const std::complex<float> phasor = roots_[bin * hops & (roots_.size() - 1)];
        phasors.left[bin] = phasor.real();
        phasors.right[bin] = phasor.imag();
    }
}

void Thinning::clearMargins(SplitBins bins) const {
    clear({bins.re - marginBelow(), bins.im - marginBelow(), marginBelow()});
    clear({bins.re + tileBins, bins.im + tileBins, 8 * step_});
}

void Thinning::thin(BinRange tile, SplitBins bins, ConstStereoView phasors, float* part) const {
    // addUp mirrors the spectrum at both ends, which counts those bins twice.
    bins.re[0] *= tile.first == 0 ? 0.5F : 1;
    bins.re[tileBins] *= 0.5F;
    rotateBins(bins, tile.count(), tile.first, phasors.left, phasors.right, phasors.frames);
    const int count = partFloats() / 2;
    thinBins(bins.re - marginBelow(), kernel_.data(), step_, part, count);
    thinBins(bins.im - marginBelow(), kernel_.data(), step_, part + count, count);
}

void Thinning::addUp(const float* parts, int firstTile, int endTile, SplitBins thinned) const {
    constexpr int reach = thinningSteps / 2 - 1;
    const int last = period() / 2;
    const int count = partFloats() / 2;
    for (float* values : {thinned.re, thinned.im})
        std::fill(values - reach, values + last + 8, 0.0F);
    for (std::ptrdiff_t tile = firstTile; tile < endTile; ++tile) {
        const SplitBins to = thinned.from(tile * tileBins / step_ - reach);
        const float* part = parts + tile * partFloats();
        addScaled({part, part + count, count}, 1, {to.re, to.im, count});
    }
    // A real signal's spectrum goes on past its ends as its own conjugate.
    for (int distance = 0; distance <= reach; ++distance)
        for (const auto& [inside, outside] : {std::pair{distance, -distance}, {last - distance, last + distance}}) {
            thinned.re[inside] += thinned.re[outside];
            thinned.im[inside] -= thinned.im[outside];
        }
}

} // namespace spectrail::cpu
