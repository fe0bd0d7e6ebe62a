#pragma once

// The moving values of voices and presets. The control thread builds them, and from then on they belong to the audio
// thread and outlast any number of plans.

#include "engine/Event.h"
#include "engine/motion/Smoother.h"
#include "engine/motion/Sources.h"

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

namespace spectrail {

class MovingValues {
public:
    explicit MovingValues(const ControlValues& values);

    void apply(const Event& event);

    /// The set value and what modulators add, within the parameter's range.
    double at(Control control, Position position) const;

    const std::uint64_t number = newVoiceId(); ///< for Event::recipient
    ControlValues modulation;                  ///< the sum of depth times source
    Position movesUntil = 0;                   ///< after this, nothing changes until the next event or plan
    bool started = false;                      ///< until then, smoothers jump

private:
    std::array<Ramp, ControlValues::count> ramps_;
};

struct PresetMotion : MovingValues {
    using MovingValues::MovingValues;

    Smoother wetGain;
};

struct VoiceMotion : MovingValues {
    explicit VoiceMotion(const ControlValues& values);

    /// Any thread: the values of the last tick, its preset's too.
    ControlValues inForce() const;
    void publish(const ControlValues& values);

    std::array<Source, maxModulators> sources;
    Smoother tailGain;
    Smoother echoGain;
    Smoother sendGain;
    Smoother echoFall; ///< 1 / decay, which is smoother to the ear than the decay itself
    Smoother echoWidth;
    Position levelMovesUntil = -1; ///< the tail's, with a rest in which it may well move again

private:
    std::array<std::atomic<double>, ControlValues::count> published_;
};

/// What moves in one plan.
struct MotionPlan {
    struct Voice {
        std::shared_ptr<VoiceMotion> motion;
        PresetMotion* preset = nullptr;
        Deck deck = Deck::A;
        VoiceId id = 0;
        bool inPreset = true; ///< if not, only its tail is left
        std::int64_t seed = 0;
        std::vector<Modulator> modulators;

        ControlValues valuesAt(Position position) const;
        Position movesUntil() const { return std::max(motion->movesUntil, preset->movesUntil); }
    };

    std::vector<Voice> voices;
    std::vector<std::shared_ptr<PresetMotion>> presets; ///< those whose tails still ring too
    std::array<PresetMotion*, 2> decks{};               ///< null for an empty deck
    std::vector<Event> automation;                      ///< in order of position
};

/// The events that play `curves` on both decks, in order of position.
std::vector<Event> automationEvents(std::span<const Automation> curves, int sampleRate);

} // namespace spectrail
