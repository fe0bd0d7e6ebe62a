#include "app/audio/meters/Spectrogram.h"

#include "app/audio/meters/Sinc.h"
#include "app/compute/Compute.h"
#include "engine/mix/MixKernels.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace spectrail {
namespace {

constexpr int layerRatio = 4;
constexpr std::array sharpenedBelowHz{640.0, 160.0}; // by each layer after the first
constexpr int decimatorTaps = 48;
constexpr float invisiblePeak = 1e-7F;

const std::array<float, decimatorTaps>& decimatorKernel() {
    static const auto kernel = [] {
        std::array<float, decimatorTaps> taps{};
        for (int tap = 0; tap < decimatorTaps; ++tap)
            taps[tap] = static_cast<float>(
                windowedSinc(tap - (decimatorTaps - 1) / 2.0, decimatorTaps / 2.0, 1.0 / layerRatio));
        return taps;
    }();
    return kernel;
}

int viewRowAt(double hz) {
    return static_cast<int>(viewFractionAt(std::max(hz, viewLowestHz)) * viewRows);
}

} // namespace

Spectrogram::Spectrogram(int sampleRate)
    : window_(static_cast<int>(std::bit_ceil(static_cast<unsigned>(sampleRate / 12)))),
      silentFrames_(window_.frames()) {
    for (double rate = sampleRate; layers_.size() <= sharpenedBelowHz.size(); rate /= layerRatio)
        layers_.push_back({StereoRing(std::max(window_.frames(), 2048)), 0, rate,
                           Compute::makeSpectrumMeter(static_cast<int>(std::lround(rate)), window_.frames())});
}

void Spectrogram::add(ConstStereoView block) {
    silentFrames_ = peakOf(block) > invisiblePeak ? 0 : silentFrames_ + block.frames;
    if (silentFrames_ > Position{2} * layerRatio * layerRatio * window_.frames())
        return; // every layer holds only silence
    layers_[0].signal.write(layers_[0].end, block);
    layers_[0].end += block.frames;
    for (std::size_t layer = 1; layer < layers_.size(); ++layer)
        decimate(layers_[layer - 1], layers_[layer]);
}

void Spectrogram::decimate(const Layer& from, Layer& to) {
    const float* kernel = decimatorKernel().data();
    const StereoView recent = window_.first(decimatorTaps);
    for (; (to.end + 1) * layerRatio <= from.end; ++to.end) {
        from.signal.read((to.end + 1) * layerRatio - decimatorTaps, recent);
        float left = 0;
        float right = 0;
        for (int tap = 0; tap < decimatorTaps; ++tap) {
            left += kernel[tap] * recent.left[tap];
            right += kernel[tap] * recent.right[tap];
        }
        to.signal.write(to.end, {&left, &right, 1});
    }
}

void Spectrogram::measure(std::span<float> rows) {
    if (silentFrames_ >= window_.frames()) {
        std::ranges::fill(rows, 0.0F);
        return;
    }
    measureLayer(layers_[0], rows);
    for (std::size_t layer = 1; layer < layers_.size(); ++layer)
        sharpen(rows, layers_[layer], sharpenedBelowHz[layer - 1]);
}

void Spectrogram::measureLayer(Layer& layer, std::span<float> rows) {
    layer.signal.read(layer.end - window_.frames(), window_.view());
    layer.meter->measure(window_.view(), rows);
}

/// Lowers each row by as much as this layer finds it below the strongest sound that the layer before confuses it with.
void Spectrogram::sharpen(std::span<float> rows, Layer& layer, double belowHz) {
    measureLayer(layer, fineRows_);
    const float* fine = fineRows_.data();
    const double reachHz = 2 * layerRatio * layer.sampleRate / window_.frames(); // half of Hann's main lobe
    const int top = viewRowAt(belowHz);
    const int fadeRows = top - viewRowAt(belowHz / 2);
    int strongest = -1;
    int searched = 0;
    for (int row = 0; row < top; ++row) {
        const double hz = viewHzAt((row + 0.5) / viewRows);
        if (const int first = viewRowAt(hz - reachHz); strongest < first)
            strongest = searched = first;
        for (const int last = viewRowAt(hz + reachHz); searched <= last; ++searched)
            if (fine[searched] >= fine[strongest])
                strongest = searched;
        if (fine[strongest] > 0)
            rows[row] *= std::pow(fine[row] / fine[strongest],
                                  std::min(1.0F, static_cast<float>(top - row) / static_cast<float>(fadeRows)));
    }
}

} // namespace spectrail
