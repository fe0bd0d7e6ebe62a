#pragma once

#include "app/midi/MidiMessage.h"

#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace spectrail {

/// One controller or note, and what it moves.
///
/// A target is a parameter's key, or "crossfade", "ab" or "record". The last two flip at each press. "freeze" and
/// "gate" flip with a note, and follow a controller as they would a sustain pedal. The rest are knobs, and take
/// controllers only.
struct MidiBinding {
    MidiMessage::Kind kind = MidiMessage::Kind::Controller;
    int channel = 1;
    int number = 0;
    std::string target;

    bool operator==(const MidiBinding&) const = default;
};

/// The key among the saved state's settings. Its value is a list of bindingText.
inline constexpr const char* midiBindingsKey = "midi-bindings";

/// "controller 1 74 decay": the kind, the channel, the number and the target. Nothing is read from any other text.
std::string bindingText(const MidiBinding& binding);
std::optional<MidiBinding> parseBinding(const std::string& text);

/// For people: "CC 74, channel 1" or "C4, channel 10".
std::string bindingLabel(const MidiBinding& binding);

/// What MIDI can move. A position is a place on a knob's travel from 0 to 1, and for a switch 0 or 1.
class MidiTargets {
public:
    virtual ~MidiTargets() = default;

    /// Nothing if there is no such target.
    virtual std::optional<double> positionOf(const std::string& target) const = 0;
    /// It may round. positionOf gives the result at once.
    virtual void moveTo(const std::string& target, double position) = 0;
    /// A key, the pedal or the wheel, which is bound to nothing.
    virtual void play(const Event& event) = 0;
};

/// Turns messages into moves, and learns bindings. One thread at a time uses it.
///
/// A controller takes a knob over only once it has reached the knob's position, so nothing jumps. It lets go when
/// something else moves the knob.
class MidiMap {
public:
    const std::vector<MidiBinding>& bindings() const { return bindings_; }
    void setBindings(std::vector<MidiBinding> bindings);

    /// Null if it has none.
    const MidiBinding* bindingOf(const std::string& target) const;
    void forget(const std::string& target);

    /// The next message that suits the target is bound to it, in place of what either had. An empty target cancels.
    void learn(std::string target) { learning_ = std::move(target); }
    const std::string& learning() const { return learning_; }

    /// What `handle` would play, if that is all it would do.
    std::optional<Event> plays(const MidiMessage& message) const;

    /// Returns whether a binding was learnt.
    bool handle(const MidiMessage& message, MidiTargets& targets);

private:
    /// What is known of the controller that a target is bound to.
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
