#include "app/audio/meters/RecentAudio.h"

#include "engine/mix/MixKernels.h"

#include <algorithm>

namespace spectrail {
namespace {

constexpr Position longestSilenceSeconds = 2;
constexpr float silentPeak = 1e-5F;

} // namespace

RecentAudio::RecentAudio(int sampleRate)
    : sampleRate_(sampleRate), ring_(seconds * sampleRate), silentFrames_(longestSilenceSeconds * sampleRate) {}

void RecentAudio::add(ConstStereoView block) {
    silentFrames_ = peakOf(block) > silentPeak ? 0 : silentFrames_ + block.frames;
    if (silentFrames_ > longestSilenceSeconds * sampleRate_)
        return;
    ring_.write(end_, block);
    end_ += block.frames;
}

StereoBuffer RecentAudio::snapshot() const {
    StereoBuffer audio(static_cast<int>(std::min(end_, Position{seconds} * sampleRate_)));
    ring_.read(end_ - audio.frames(), audio.view());
    return audio;
}

} // namespace spectrail
