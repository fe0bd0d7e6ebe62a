#pragma once

#include "engine/mix/Banks.h"
#include "engine/mix/GroupLink.h"
#include "engine/mix/MixSegment.h"
#include "engine/motion/MotionState.h"

#include <deque>
#include <memory>
#include <vector>

namespace spectrail {

/// The echoes of one deck in one plan. Voices whose taps fall at the same times are played as one set of taps, with the
/// sum of their gains. The control thread builds it, and then only the audio thread may call.
class EchoMix {
public:
    struct Voice {
        EchoTaps taps;
        const VoiceMotion* motion = nullptr;
        const PresetMotion* preset = nullptr;
        int index = -1; ///< in the preset; -1 for a voice that no longer sounds its echoes
        PeakMeter* meter = nullptr;
        GroupLink* group = nullptr;
        std::shared_ptr<InputRing> tailInput; ///< if its echoes are sent to its tail
    };

    EchoMix() = default;
    EchoMix(std::vector<Voice> voices, int blockFrames);

    /// Takes the smoothers' values: once before all else, and then at every tick.
    void follow(Position position);

    /// The next values apply at once, as the first did.
    void restart() { started_ = false; }

    /// Writes the input of each voice that sends its echoes to its tail.
    void feedTails(const MixSegment& segment);

    void addTo(const MixSegment& segment, StereoView out);

private:
    struct Playing {
        Voice voice;
        VoiceSound sound = {};
        VoicePlayer player{nullptr}; ///< for its stem and its tail's input
        double fall = 0;             ///< what the gains in `sound` were made for
        double width = 0;
    };

    struct Bus {
        std::vector<int> voices;
        std::vector<float> shares = {}; ///< of each voice, for its meter
        VoicePlayer player{nullptr};
        bool sounds = false;
        bool sounded = false; ///< in the tick before
    };

    void change(VoicePlayer& player, const VoiceSound& sound) const;
    void merge(Bus& bus);

    std::deque<Playing> voices_;
    std::deque<Bus> buses_;
    Banks banks_;
    bool started_ = false;
};

} // namespace spectrail
