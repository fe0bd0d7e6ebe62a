#pragma once

// The control thread's record of what plays. These are values that own no audio memory themselves, so a change can be
// tried on a copy.

#include "engine/mix/GroupLink.h"
#include "engine/mix/VoicePlayer.h"
#include "engine/motion/MotionState.h"
#include "engine/schedule/Drift.h"

#include <cstdint>
#include <memory>

namespace spectrail {

/// Voices with equal keys share a group. Decks share none, so that one can never make the other late.
struct GroupKey {
    Deck deck = Deck::A;
    int epoch = 0;
    int size = 0;
    int hop = 0;
    int window = 0;      ///< 0 for the full one
    int rateOctaves = 0; ///< by which the size follows the sample rate

    /// Magnitudes are divided by this before the detector, and envelopes multiplied by it before the carrier.
    float rateGain() const;

    /// Without voices.
    GroupShape shape(const EngineConfig& config) const;

    auto operator<=>(const GroupKey&) const = default; // NOLINT(modernize-use-nullptr): a false alarm
};

/// The moving values of a voice or a preset, with those that the last scene gave it.
template <class MotionState>
struct Loaded {
    explicit Loaded(const ControlValues& initial) : motion(initial), values(initial) {}

    MotionState motion;   ///< the audio thread's
    ControlValues values; ///< the control thread's
};

/// A track, with what its group's thread remembers of it from one update to the next.
struct GroupTrack : TailTrack {
    GroupTrack(int frames, int queuedHops, const ControlValues& initial)
        : TailTrack(frames, queuedHops), latest{0, initial}, drift(initial[Control::Drift]) {}

    HopValues latest;
    Drift drift;
    Position blocksUntil = longAgo; ///< the end of the last hop whose block went into this ring
};

/// A damped tail falls by 60 dB in at most this time.
inline constexpr double dampedDecayMs = 3000;

/// One tail in the engine.
///
/// An envelope fits one size, hop and window only. So when a voice changes those, or leaves, its tail is not cut off:
/// it is released and rings out, while a new one starts. If the voice comes back in time, its tail is active again.
struct Tail {
    enum class Stage {
        Active,
        Released,  ///< it no longer listens, but follows its voice's values for as long as the voice exists
        FadingOut, ///< silent in the plan, and destroyed once that plan has faded in
    };

    Voice voice;    ///< at the engine's rate, and with the values that it had at the last plan
    int index = -1; ///< in the preset, while active
    bool inPreset = true;
    bool audible = true;
    GroupKey key;
    bool sends = false;      ///< its echoes join its input, or may come to
    bool levelMoves = false; ///< by a modulator or automation
    int delayFrames = 0;
    int ringFrames = 0;
    bool summable = false;

    Stage stage = Stage::Active;
    Position startedAt = 0;
    Position releasedAt = 0;
    Position listensUntil = never;
    Position dampAt = never; ///< for a tail whose voice is gone: when it is made to end
    bool damped = false;
    Position fadeStartedAt = 0;
    std::uint64_t silentFromSerial = 0;

    std::shared_ptr<Loaded<VoiceMotion>> voiceState;
    std::shared_ptr<Loaded<PresetMotion>> presetState;

    // Empty until the planner has built them.
    std::uint64_t number = 0; ///< in the order in which tails were made
    std::shared_ptr<GroupTrack> track;
    std::shared_ptr<VoicePlayer> player;
    std::shared_ptr<InputRing> input; ///< only if it sends
    std::shared_ptr<GroupTrack> sum;  ///< only if it is summed
    TailVoice design;
};

/// Tails of one group, preset and delay, added as spectra and inverted once.
struct Sum {
    GroupKey key;
    std::shared_ptr<Loaded<PresetMotion>> presetState;
    int delayFrames = 0;
    Position usedUntil = never;
    std::shared_ptr<GroupTrack> track;
    std::shared_ptr<VoicePlayer> player;

    bool belongsWith(const Tail& tail) const { return tail.key == key && tail.presetState == presetState; }
};

/// A player for the ring of `track`, which it keeps alive.
std::shared_ptr<VoicePlayer> playerOf(const std::shared_ptr<GroupTrack>& track);

} // namespace spectrail
