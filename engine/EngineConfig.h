#pragma once

#include <cstdint>
#include <limits>

namespace spectrail {

struct EngineConfig {
    int sampleRate = 48'000;

    /// Live, tails are computed on threads of their own and can be late. Otherwise `process` computes them itself.
    bool live = false;

    /// The most that is processed in one go. Longer calls are split, and the samples do not depend on it.
    int blockFrames = 16'384;

    /// A scene that would need more main memory is refused.
    std::uint64_t memoryLimitBytes = std::numeric_limits<std::uint64_t>::max();

    /// With `live`, for a plug-in: `process` waits for a late tail and never drops one. A tail delay is then raised
    /// only to one hop and the computing time, and the tails' threads run just below the audio thread's priority.
    bool waitsForTails = false;

    /// A promise that no load and no event follow the first scene, as in a render. Voices are then summed whatever
    /// their tail delay. Without it they are summed only where a change of level still acts within 250 ms.
    bool sceneIsFinal = false;

    /// How much audio a render expects to compute, so that a GPU is started only if that saves time. 0 if it is
    /// unknown.
    double renderSeconds = 0;

    bool tailsCanBeLate() const { return live && !waitsForTails; }
};

} // namespace spectrail
