#include "app/audio/render/Fold.h"

#include "engine/mix/MixKernels.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace spectrail {
namespace {

double meanPower(ConstStereoView view) {
    return (std::inner_product(view.left, view.left + view.frames, view.left, 0.0) +
            std::inner_product(view.right, view.right + view.frames, view.right, 0.0)) /
           (2 * view.frames);
}

} // namespace

void Fold::add(Position at, ConstStereoView block) {
    while (block.frames > 0) {
        const Position place = at % loopFrames_;
        const auto count = static_cast<int>(std::min<Position>({block.frames, piece_.frames(), loopFrames_ - place}));
        const StereoView sum = piece_.first(count);
        sound_.read(place, sum);
        const double power = meanPower(block.first(count));
        overlapPower_ = std::max(overlapPower_, std::min(power, meanPower(sum)));
        loudestPower_ = std::max(loudestPower_, power);
        addScaled(block.first(count), 1, sum);
        sound_.write(place, sum);
        at += count;
        block = block.from(count);
    }
}

void Fold::addAcrossSeam(Position at, ConstStereoView block, Position seamFrames) {
    const Position end = loopFrames_ + seamFrames;
    const Position first = std::max<Position>(at, 0);
    if (first >= std::min(at + block.frames, end))
        return;
    StereoBuffer faded(static_cast<int>(std::min(at + block.frames, end) - first));
    const StereoView out = faded.view();
    for (int i = 0; i < out.frames; ++i) {
        const double fromEdge = static_cast<double>(std::min(first + i, end - 1 - first - i)) + 0.5;
        const auto gain = static_cast<float>(
            std::sin(std::numbers::pi / 2 * std::min(fromEdge / static_cast<double>(seamFrames), 1.0)));
        out.left[i] = gain * block.left[first - at + i];
        out.right[i] = gain * block.right[first - at + i];
    }
    add(first, out);
}

Position Fold::seamFramesFor(Position loopFrames, int sampleRate) {
    return std::clamp<Position>(loopFrames / 2, 1, Position{2} * sampleRate);
}

} // namespace spectrail
