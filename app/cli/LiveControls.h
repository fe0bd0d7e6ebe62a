#pragma once

#include "app/audio/live/Session.h"
#include "app/midi/DeckSwitch.h"
#include "app/midi/MidiMap.h"

#include <array>
#include <atomic>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

namespace spectrail::cli {

/// The bindings that were learnt in the window. It warns of what it cannot read.
std::vector<MidiBinding> storedMidiBindings();

/// What MIDI and `--switch-every` move while `live` plays. Any thread may call.
class LiveControls : private MidiTargets {
public:
    LiveControls(Scene scene, std::vector<MidiBinding> bindings);

    /// Loads the scene. Until then, and after null, MIDI does nothing.
    void attach(Session* session);

    void handle(const MidiMessage& message);
    void switchTo(Deck deck);

    /// Puts the sounds that automation has frozen into their presets. Call it now and then.
    void collectCaptures();
    /// Deck A as MIDI has left it, with all that it holds by now.
    Preset finalPreset();

    Deck heardDeck() const { return crossfade_ >= 0.5F ? Deck::B : Deck::A; }

private:
    std::optional<double> positionOf(const std::string& target) const override;
    void moveTo(const std::string& target, double position) override;
    void play(const Event& event) override;
    void applyCaptures();

    std::mutex mutex_;
    Session* session_ = nullptr;
    Scene scene_;
    MidiMap map_;
    std::array<DeckSwitches, 2> switches_;
    std::atomic<float> crossfade_ = 0;
};

} // namespace spectrail::cli
