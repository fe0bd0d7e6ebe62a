#include "engine/schedule/Deadlines.h"

#include "engine/mix/VoicePlayer.h"

#include <cmath>

namespace spectrail {
namespace {

/// What a desktop kernel may keep a thread without real-time rights waiting.
constexpr double wakeUpSeconds = 0.015;

/// About four times what a 2 GHz core takes at size 8192.
constexpr double secondsPerButterfly = 3e-9;

double butterflies(int size) {
    return size * std::log2(size);
}

} // namespace

double estimatedHopSeconds(const GroupShape& shape) {
    return secondsPerButterfly * butterflies(shape.size) * (shape.voices + 1); // the analysis counts as a voice
}

int shortestLiveDelayFrames(const GroupShape& shape, std::span<const GroupShape> all, int deviceFrames) {
    // While a group computes, each other one gets no more of the processor than it does.
    const double own = estimatedHopSeconds(shape);
    double shared = 0;
    for (const GroupShape& other : all)
        shared += std::min(own, estimatedHopSeconds(other));
    // A group that needs longer than its hop can never keep up, so waiting longer than two would not help.
    const double computingFrames = std::min(std::max(own, shared) * shape.sampleRate, 2.0 * shape.hop);
    return shape.hop + deviceFrames + lateFadeFrames +
           static_cast<int>(std::ceil(wakeUpSeconds * shape.sampleRate + computingFrames));
}

int hopsPerCall(int size, int hop, int blockFrames) {
    constexpr int mostAnalysedFrames = 1 << 17; // bounds the spectra that a back end keeps for one call
    return static_cast<int>(
        std::bit_floor(std::max(1U, static_cast<unsigned>(std::min(blockFrames / hop, mostAnalysedFrames / size)))));
}

} // namespace spectrail
