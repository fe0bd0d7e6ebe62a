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

    /// With each channel's gains multiplied by its factor.
    Echoes scaled(std::array<float, 2> factors) const;

    bool operator==(const Echoes&) const = default;
};

/// What of a voice's echoes stays while its decay and its width move.
struct EchoTaps {
    int count = 0;
    std::array<int, maxEchoes> delayFrames{};
    std::array<float, maxEchoes> gains{};   ///< at an endless decay
    std::array<float, maxEchoes> fallsMs{}; ///< the natural logarithm of a tap's loss, times the decay
    std::array<float, maxEchoes> pans{};    ///< from -1/2 to 1/2, at full width

    bool sameTimes(const EchoTaps& other) const { return count == other.count && delayFrames == other.delayFrames; }

    Echoes echoes(double decayMs, double width) const;
};

/// A dense pattern has none: see DenseField.
EchoTaps designTaps(const VoiceParameters& voice, int sampleRate);

/// The taps before `er-level`. The random pattern is the one that FDverb's plug-in places.
Echoes designEchoes(const VoiceParameters& voice, int sampleRate);

} // namespace spectrail
