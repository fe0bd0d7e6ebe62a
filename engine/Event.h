#pragma once

#include "engine/Scene.h"

#include <cmath>
#include <cstdint>

namespace spectrail {

/// Who has moved freeze or gate. That decides what becomes of a held sound.
enum class Cause : std::uint8_t {
    User,        ///< a freeze replaces it, and a thaw drops it
    StoppedHost, ///< a freeze replaces it
    Playback,    ///< a freeze stores one where there is none
    Locate,      ///< the song has jumped: a voice that has one starts anew, and for any other it is playback
};

/// The MIDI controllers that Control::Controller stands for.
namespace controller {
inline constexpr int dataCoarse = 6;
inline constexpr int dataFine = 38;
inline constexpr int unregisteredFine = 98;
inline constexpr int unregisteredCoarse = 99;
inline constexpr int parameterFine = 100;
inline constexpr int parameterCoarse = 101;
inline constexpr int resetAll = 121;
} // namespace controller

/// A new value for one control, at a place in the stream. Knobs, MIDI, automation and hosts all send these.
///
/// A level follows from that output sample on, smoothed. A tail parameter holds from the first hop that ends after
/// that input sample.
struct Event {
    /// As soon as the audio thread meets it. So is any position that has passed.
    static constexpr Position now = 0;
    static constexpr VoiceId everyVoice = 0;
    /// That of the window's keys. A pedal, a wheel or a reset that has it acts on all channels.
    static constexpr std::uint8_t noChannel = 0;
    /// In place of a note number, where a key goes up, is choked or is tuned: all keys of the event's channel.
    static constexpr int everyKey = -1;

    Control control = Control::Decay;
    double value = 0;           ///< as in a preset; it is kept within the parameter's range
    Deck deck = Deck::A;        ///< for the controls of a voice or of a preset
    VoiceId voice = everyVoice; ///< for the controls of a voice
    Position position = now;
    Position rampFrames = 0; ///< the value is reached in a straight line, this long after `position`

    /// Set by the engine for what a scene changes, so that it reaches that very voice or preset whatever plays by then.
    std::uint64_t recipient = 0;

    /// It only carries on a line that a host hands over block by block. Modulators are then not read anew before the
    /// next tick, so that the sound does not depend on where the blocks end.
    bool continues = false;

    /// Unless it is 0, the event pins its control in both decks: its value holds over those of all scenes, also for
    /// voices that come later, until Engine::unpin is given a higher number than this.
    std::uint32_t pin = 0;

    /// Set by Engine::unpin.
    bool unpins = false;

    Cause cause = Cause::User;

    /// Of Control::Key, up to 1. With 0 the key goes up.
    float velocity = 0;

    /// Of Control::Key and the controls after it: the MIDI channel, from 1 to 16.
    std::uint8_t channel = noChannel;

    /// The controller of Control::Controller, or the note of Control::Tuning.
    std::int8_t number = 0;

    /// A reset acts on its own channel alone, even if that channel has played no note yet.
    bool staysOnChannel = false;

    bool resetsChannel() const {
        return control == Control::AllKeysUp || (control == Control::Controller && number == controller::resetAll);
    }
};

/// The note that plays a tail as it is.
inline constexpr int middleC = 60;

inline Event keyEvent(int note, float velocity, int channel = Event::noChannel) {
    return {.control = Control::Key,
            .value = static_cast<double>(note),
            .velocity = velocity,
            .channel = static_cast<std::uint8_t>(channel)};
}

/// An event of a piece of music, which holds at any sample rate.
struct TimedEvent {
    double seconds = 0;
    Event event;

    Event at(int sampleRate) const {
        Event placed = event;
        placed.position = std::llround(seconds * sampleRate);
        return placed;
    }
};

} // namespace spectrail
