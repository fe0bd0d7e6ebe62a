#pragma once

#include "engine/model/Voice.h"

#include <array>

namespace spectrail {

inline constexpr int maxEchoes = 32;
inline constexpr double maxEchoDelayMs = 500;

/// The early reflections of one voice, as a sparse impulse response. Each channel reads its own input.
struct Echoes {
    int count = 0;
    std::array<int, maxEchoes> delayFrames{};
    std::array<std::array<float, maxEchoes>, 2> gains{}; ///< by channel

    bool operator==(const Echoes&) const = default;
};

/// The taps before `er-level`. The random pattern is the one that FDverb's plug-in places.
Echoes designEchoes(const VoiceParameters& voice, int sampleRate);

} // namespace spectrail
