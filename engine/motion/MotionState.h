#pragma once

// The moving values of voices and presets. The control thread builds them, and from then on they belong to the audio
// thread and outlast any number of plans.

#include "engine/Sequence.h"
#include "engine/motion/Keys.h"
#include "engine/motion/Smoother.h"
#include "engine/motion/Sources.h"

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

namespace spectrail {

/// A modulator as it plays. Its source outlasts changes of its settings.
struct RunningModulator {
    Modulator settings;
    std::uint64_t line = 0; ///< of a random source
    std::shared_ptr<Source> source;
};

class MovingValues {
public:
    explicit MovingValues(const ControlValues& values);

    /// The control thread. Each of `wanted` keeps the source of the one that it most likely was.
    void loadModulators(std::span<const Modulator> wanted, std::int64_t seed, int firstLine);

    void apply(const Event& event);
    bool isPinned(Control control) const { return pinned_[indexOf(control)].has_value(); }

    /// The control follows `ramp` in the place of its set value. If it `yields`, that ends with the next event.
    void follow(Control control, const Ramp& ramp, bool yields) { curves_[indexOf(control)] = {ramp, yields}; }
    /// Returns whether it has followed any curve.
    bool leaveCurves();

    /// That of a pin, or else of a curve, or else of the latest event.
    double setValueAt(Control control, Position position) const;
    /// The set value and what modulators add, within the parameter's range.
    double at(Control control, Position position) const;

    const std::uint64_t number = newVoiceId(); ///< for Event::recipient
    ControlValues modulation;                  ///< the sum of depth times source
    Position movesUntil = 0;                   ///< after this, nothing changes until the next event or plan
    bool started = false;                      ///< until then, smoothers jump

    // The control thread's: what the last scene gave it.
    ControlValues loaded;
    std::vector<RunningModulator> modulators;

private:
    struct Followed {
        Ramp ramp;
        bool yields = false;
    };

    std::array<Ramp, ControlValues::count> ramps_;
    std::array<std::optional<Followed>, ControlValues::count> curves_;
    std::array<std::optional<Ramp>, ControlValues::count> pinned_;
};

struct PresetMotion : MovingValues {
    using MovingValues::MovingValues;

    Smoother wetGain;
};

/// Whether a voice is set to be frozen and closed. Modulators do not count, since they never store or drop a sound.
struct alignas(std::uint64_t) Hold { // so that an atomic one needs no lock
    std::uint32_t changes = 0;
    bool isOn = false;
    Cause cause = Cause::User; ///< of the latest change
};

struct VoiceMotion : MovingValues {
    explicit VoiceMotion(const ControlValues& values);

    bool isSetToHoldAt(Position position) const {
        return setValueAt(Control::Freeze, position) >= 0.5 && setValueAt(Control::Gate, position) >= 0.5;
    }

    /// Any thread: the values of the last tick, its preset's too.
    ControlValues inForce() const;
    void publish(const ControlValues& values);

    Smoother tailGain;
    Smoother echoGain;
    Smoother sendGain;
    Smoother echoFall; ///< 1 / decay, which is smoother to the ear than the decay itself
    Smoother echoWidth;
    Smoother echoPan;
    Smoother fieldTilt; ///< these four act on a dense field only
    Smoother fieldAttackMs;
    Smoother fieldLowCut; ///< tan(pi f / rate), as its filters take it
    Smoother fieldHighCut;
    Position levelMovesUntil = -1; ///< the tail's, with a rest in which it may well move again
    NoteLevels notes;
    Hold hold;
    Cause switchedBy = Cause::User; ///< of the latest event that changed it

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
        bool inPreset = true;                      ///< if not, only its tail is left
        std::optional<NoteLevels::Times> keyTimes; ///< if it has keys
        std::uint64_t number = motion->number;     ///< A copy, so that a search reads only this list.
        Cause curveCause = Cause::Playback;        ///< for a curve that switches it as it plays

        ControlValues valuesAt(Position position) const;
        Position movesUntil() const { return std::max(motion->movesUntil, preset->movesUntil); }
    };

    struct Modulation {
        RunningModulator modulator;
        MovingValues* target;
        const PresetMotion* preset; ///< whose macros it reads
        Deck deck;                  ///< whose keys it reads
    };

    /// One curve on one deck.
    struct Curve {
        Control control = Control::Pitch;
        std::span<const Automation::Point> points;
        bool steps = false;
        bool yields = false;
        PresetMotion* preset = nullptr; ///< for a key of the preset
        std::vector<const Voice*> voices = {};
        Position dueAt = -1; ///< The audio thread's: when it is next read.
    };

    /// The voice with that number. There must be one.
    const Voice& voiceNumbered(std::uint64_t number) const {
        return *std::ranges::lower_bound(voices, number, {}, &Voice::number);
    }

    /// The voices that `event` may reach: all, unless it names its recipient.
    std::span<const Voice> candidatesFor(const Event& event) const {
        if (event.recipient == 0)
            return voices;
        return {std::ranges::lower_bound(voices, event.recipient, {}, &Voice::number),
                std::ranges::upper_bound(voices, event.recipient, {}, &Voice::number)};
    }

    std::vector<Voice> voices;           ///< in order of their numbers
    std::vector<Modulation> modulations; ///< those that read a macro come last, since the others may move it
    std::vector<std::shared_ptr<PresetMotion>> presets; ///< those whose tails still ring too
    std::array<PresetMotion*, 2> decks{};               ///< null for an empty deck
    std::vector<Curve> curves;

    // The scene's, which own the points of the curves.
    std::array<std::shared_ptr<const Sequence>, 2> sequences;
    std::vector<Automation> automation;

    /// Takes over the scene's curves and notes, for the voices and presets that it has by then.
    void addSequences(const Scene& scene, bool live);
};

} // namespace spectrail
