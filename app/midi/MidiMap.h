#pragma once

#include "app/midi/MidiMessage.h"

#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace spectrail {

/// Binds one MIDI controller or note to a target.
///
/// A target is a parameter's key, or "crossfade", "ab" or "record". The last two toggle at each press. "freeze" and
/// "gate" toggle with a note, and follow a controller as they would a sustain pedal. The rest are knobs, which only a
/// controller can move.
struct MidiBinding {
    MidiMessage::Kind kind = MidiMessage::Kind::Controller;
    int channel = 1;
    int number = 0;
    std::string target;

    bool operator==(const MidiBinding&) const = default;
};

/// The key under which the window saves the bindings in its settings, as a list of bindingText results.
inline constexpr const char* midiBindingsKey = "midi-bindings";

/// The stored form of a binding is its kind, channel, number and target, as in "controller 1 74 decay". parseBinding
/// returns nothing for any other text.
std::string bindingText(const MidiBinding& binding);
std::optional<MidiBinding> parseBinding(const std::string& text);

/// The text to show for a binding, such as "CC 74, channel 1" or "C4, channel 10".
std::string bindingLabel(const MidiBinding& binding);

/// The controls that MIDI can move. The window and the command line each implement this. A position is a place on a
/// knob's travel from 0 to 1, and for a switch 0 or 1.
class MidiTargets {
public:
    virtual ~MidiTargets() = default;

    /// Returns the target's position, or nothing if there is no such target.
    virtual std::optional<double> positionOf(const std::string& target) const = 0;
    /// Moves the target, which may round the position. positionOf must return the result at once.
    virtual void moveTo(const std::string& target, double position) = 0;
    /// Plays a note, the sustain pedal or the pitch wheel that has no binding.
    virtual void play(const Event& event) = 0;
};

/// Applies MIDI messages to the targets that they are bound to, and implements MIDI learn. One thread at a time may use
/// it.
///
/// Knobs use soft takeover: a controller moves a knob only once it has reached the knob's position, so nothing jumps.
/// If something else moves the knob, the controller must reach it again.
class MidiMap {
public:
    const std::vector<MidiBinding>& bindings() const { return bindings_; }
    void setBindings(std::vector<MidiBinding> bindings);

    /// Returns null if the target has no binding.
    const MidiBinding* bindingOf(const std::string& target) const;
    void forget(const std::string& target);

    /// Binds the next suitable message to the target, and removes the former bindings of both. An empty target cancels.
    void learn(std::string target) { learning_ = std::move(target); }
    const std::string& learning() const { return learning_; }

    /// Returns the event that `handle` would pass to MidiTargets::play, or nothing if it would learn or move a target.
    std::optional<Event> plays(const MidiMessage& message) const;

    /// Learns the message, moves its target or plays it. Returns whether a binding was learnt.
    bool handle(const MidiMessage& message, MidiTargets& targets);

private:
    /// The soft takeover state of the controller that a target is bound to.
    struct Takeover {
        std::optional<double> controller; ///< its latest position
        std::optional<double> leftAt;     ///< the knob's position after the controller last moved it
    };

    bool learns(const MidiMessage& message) const;
    void move(const std::string& target, const MidiMessage& message, MidiTargets& targets);

    std::vector<MidiBinding> bindings_;
    std::map<std::string, Takeover> takeovers_;
    std::string learning_;
};

} // namespace spectrail
