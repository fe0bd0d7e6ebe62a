#pragma once

#include "engine/Scene.h"
#include "engine/mix/VoicePlayer.h"
#include "engine/schedule/Group.h"

namespace spectrail {

/// Everything that the mixer needs to play a scene. The control thread builds it, the callback takes it over whole,
/// and the control thread destroys it. So all of a change takes effect together, and the callback frees nothing.
struct Plan {
    struct GroupEntry {
        std::shared_ptr<Group> group;
        const VoicePlayer* sender = nullptr; ///< the voice whose echoes join the input, if any
        int shortestDelayFrames = 0;
        int voices = 0;
    };

    struct VoiceEntry {
        std::shared_ptr<VoicePlayer> player;
        const Group* group = nullptr;
        VoiceSound sound;
        Deck deck = Deck::A;
        VoiceId id = 0;
        int index = -1; ///< in its preset; -1 for a tail that is only ringing out
    };

    /// A few neighbouring voices of one deck, summed by one thread. Banks do not depend on the number of threads,
    /// so neither does the order of additions.
    struct Bank {
        int firstVoice = 0;
        int endVoice = 0;
        StereoBuffer sum; ///< scratch for the mixer
    };

    std::uint64_t serial = 0;
    std::array<float, 2> dryGains{}; ///< by deck
    std::vector<GroupEntry> groups;
    std::vector<VoiceEntry> voices;
    std::vector<Bank> banks;
};

} // namespace spectrail
