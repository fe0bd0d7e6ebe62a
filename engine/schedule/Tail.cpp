#include "engine/schedule/Tail.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace spectrail {

float GroupKey::rateGain() const {
    return static_cast<float>(std::exp2(rateOctaves / 2.0));
}

GroupShape GroupKey::shape(const EngineConfig& config) const {
    constexpr int mostAnalysedFrames = 1 << 17; // bounds the spectra that a back end keeps for one call
    const auto hops = static_cast<unsigned>(std::max(1, std::min(config.blockFrames / hop, mostAnalysedFrames / size)));
    return {config.sampleRate, size, hop, 0, static_cast<int>(std::bit_floor(hops)), window};
}

std::shared_ptr<VoicePlayer> playerOf(const std::shared_ptr<GroupTrack>& track) {
    return std::make_shared<VoicePlayer>(std::shared_ptr<const StereoRing>(track, &track->ring));
}

} // namespace spectrail
