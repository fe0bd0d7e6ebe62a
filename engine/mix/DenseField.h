#pragma once

#include "engine/mix/Echoes.h"
#include "engine/mix/TailOnset.h"

#include <array>

namespace spectrail {

/// The taps on the Diffuser's lines that make up what a voice's tail lacks until it has arrived. Their times stay while
/// its values move. docs/algorithm.md has the maths.
class DenseField {
public:
    static constexpr double longestMs = 500;

    /// Of the voice's values that can move, those that shape it.
    struct Values {
        double decayMs = 0;
        double tilt = 0;
        double attackMs = 0;
        double width = 0;
        std::array<float, 2> panGains{1, 1};

        bool operator==(const Values&) const = default;
    };

    /// The mid and then the side, each on line 0 and then on line 1.
    using Taps = std::array<Echoes, 4>;

    /// `delayFrames` is the tail delay in force.
    DenseField(const VoiceParameters& voice, int delayFrames, int sampleRate);

    /// These two allocate nothing. The taps are those before `er-level`.
    Taps taps(const Values& values) const;
    TailOnset onset(const Values& values) const;

    int firstFrame() const { return firstFrame_; }
    /// At any values, it is over by then.
    int lastFrame() const;

private:
    static constexpr int slotCount = 52;
    static_assert(slotCount <= 2 * maxEchoes);

    /// Slots grow from half a sequence to about a whole one, since the ear tells more about the start.
    double slotStart(double slot) const;

    VoiceParameters voice_;
    int delayFrames_;
    int sampleRate_;
    int firstFrame_;
    Taps signs_; ///< all taps, with gains of 1 or -1
};

} // namespace spectrail
