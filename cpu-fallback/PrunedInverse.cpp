#include "cpu-fallback/PrunedInverse.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace spectrail::cpu {
namespace {

/// Below these, the short transform saves less than the smoothing costs.
constexpr int smallestSize = 8192;
constexpr int smallestStep = 8;

/// At this step it costs next to nothing.
constexpr int largestStep = 32;

/// The kernel spans this many steps, which leaves errors near -120 dB.
constexpr int kernelSteps = 6;
constexpr int mostTaps = PrunedInverse::Taps::most;
static_assert(kernelSteps * largestStep <= mostTaps);

/// The period is at least twice the samples that we want, so the window has three quarters of a period to fall to zero.
constexpr double kaiserBeta = 0.75 * std::numbers::pi * kernelSteps;

int stepFor(BlockGeometry geometry) {
    return std::min(geometry.hopsPerNoise() / 2, largestStep);
}

/// The kernel's Fourier transform, that many periods from its centre.
double kernelWindow(double periods) {
    const double root = std::sqrt(std::pow(kaiserBeta, 2) - std::pow(std::numbers::pi * kernelSteps * periods, 2));
    return kernelSteps * std::sinh(root) / root;
}

/// A real signal's spectrum goes on past bins 0 and N/2 as its own conjugate.
void mirrorEnds(SplitBins bins, int last, int count) {
    for (int distance = 1; distance <= count; ++distance) {
        bins.re[-distance] = bins.re[distance];
        bins.im[-distance] = -bins.im[distance];
        bins.re[last + distance] = bins.re[last - distance];
        bins.im[last + distance] = -bins.im[last - distance];
    }
}

} // namespace

bool PrunedInverse::pays(BlockGeometry geometry) {
    return stepFor(geometry) >= smallestStep && geometry.size() >= smallestSize;
}

int PrunedInverse::spectrumFloats(int size) {
    return 2 * (size / 2 + mostTaps + binPadding);
}

PrunedInverse::PrunedInverse(BlockGeometry geometry)
    : geometry_(geometry), step_(stepFor(geometry)), kernel_(kernelSteps * step_),
      plan_(FftwPlan::Kind::BackwardToReal, period()) {
    for (std::size_t tap = 1; tap < kernel_.size(); ++tap) { // the first has no partner, and stays 0
        const double place = 2 * static_cast<double>(tap) / static_cast<double>(kernel_.size()) - 1;
        kernel_[tap] = std::cyl_bessel_i(0.0, kaiserBeta * std::sqrt(1 - place * place)) / kernelWindow(0);
    }
}

void PrunedInverse::compensate(Floats& synthesisWindow) const {
    for (int n = 0; n < std::ssize(synthesisWindow); ++n) {
        const double periods = static_cast<double>(n - geometry_.hop()) / period();
        synthesisWindow[n] = static_cast<float>(synthesisWindow[n] * kernelWindow(0) / kernelWindow(periods));
    }
}

SplitBins PrunedInverse::binsIn(float* spectrum) const {
    float* first = spectrum + mostTaps / 2;
    return {first, first + spectrumFloats(geometry_.size()) / 2};
}

PrunedInverse::Taps PrunedInverse::tapsAt(Position end) const {
    const auto taps = static_cast<int>(kernel_.size());
    // Turning the kernel's phase moves its window to the middle of the 2H samples.
    const double turn = 2 * std::numbers::pi * geometry_.readOffset(end, 1) / geometry_.size();
    const double turnRe = std::cos(turn);
    const double turnIm = std::sin(turn);
    double phaseRe = std::cos(turn * taps / 2);
    double phaseIm = -std::sin(turn * taps / 2);
    Taps turned{};
    for (int tap = 0; tap < taps; ++tap) {
        turned.re[tap] = static_cast<float>(kernel_[tap] * phaseRe);
        turned.im[tap] = static_cast<float>(kernel_[tap] * phaseIm);
        const double nextRe = phaseRe * turnRe - phaseIm * turnIm;
        phaseIm = phaseRe * turnIm + phaseIm * turnRe;
        phaseRe = nextRe;
    }
    return turned;
}

int PrunedInverse::binsRead(int lastBin) const {
    return std::min(lastBin + 2 * static_cast<int>(kernel_.size()), geometry_.bins());
}

void PrunedInverse::invert(float* spectrum, const Taps& taps, int lastBin, float* samples) const {
    const auto count = static_cast<int>(kernel_.size());
    const SplitBins bins = binsIn(spectrum);
    mirrorEnds(bins, geometry_.bins() - 1, count / 2);
    float* thinned = samples + period();
    const std::ptrdiff_t all = period() / 2 + 1;
    const std::ptrdiff_t inBand = std::min<std::ptrdiff_t>((lastBin + count / 2) / step_ + 1, all);
    thinSpectrum({bins.re - count / 2, bins.im - count / 2}, taps.re.data(), taps.im.data(), count, step_, thinned,
                 static_cast<int>(inBand));
    std::fill(thinned + 2 * inBand, thinned + 2 * all, 0.0F);
    plan_.execute(thinned, samples);
}

} // namespace spectrail::cpu
