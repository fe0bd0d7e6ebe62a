#pragma once

#include "engine/Scene.h"

#include <cmath>
#include <cstdint>

namespace spectrail {

/// What has moved freeze or gate. This decides whether the voice captures a held sound, and whether it drops one.
enum class Cause : std::uint8_t {
    User,        ///< A freeze replaces the held sound, and a thaw drops it.
    StoppedHost, ///< The transport is stopped. A freeze replaces the held sound, and a thaw keeps it.
    Playback,    ///< Automation. A freeze captures a sound only if the voice has none, and a thaw keeps it.
    Locate,      ///< The song has jumped. A tail starts again from its held sound. Without one, this is Playback.
    Replay,      ///< A sequence plays live, and needs no stored sound. A freeze replaces it, and a thaw keeps it.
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
/// A level moves from the output sample at `position` on, smoothed. A tail parameter applies from the first hop that
/// ends after the input sample at `position`.
struct Event {
    /// The event acts as soon as the audio thread receives it, as does one whose position has passed.
    static constexpr Position now = 0;
    static constexpr VoiceId everyVoice = 0;
    /// The channel of the window's keyboard. A pedal, a wheel or a reset with this channel acts on all channels.
    static constexpr std::uint8_t noChannel = 0;
    /// In place of a note number, where a key goes up, is choked or is tuned: all keys of the event's channel.
    static constexpr int everyKey = -1;

    Control control = Control::Decay;
    double value = 0;           ///< as in a preset; it is kept within the parameter's range
    Deck deck = Deck::A;        ///< for the controls of a voice or of a preset
    VoiceId voice = everyVoice; ///< for the controls of a voice
    Position position = now;
    Position rampFrames = 0; ///< the value is reached in a straight line, this long after `position`

    /// The engine sets this for a scene's changes. It names one voice or preset, whatever is on the deck by then.
    std::uint64_t recipient = 0;

    /// The event continues a ramp that a host delivers block by block. Modulators are then not evaluated before the
    /// next tick, so that the sound does not depend on where the blocks end.
    bool continues = false;

    /// Unless it is 0, the event pins its control in both decks: its value overrides those of all scenes, also for
    /// voices that come later, until Engine::unpin is given a higher number than this.
    std::uint32_t pin = 0;

    /// Set by Engine::unpin.
    bool unpins = false;

    Cause cause = Cause::User;

    /// The velocity of Control::Key, up to 1. A velocity of 0 releases the key.
    float velocity = 0;

    /// The MIDI channel of Control::Key and the controls after it, from 1 to 16.
    std::uint8_t channel = noChannel;

    /// The controller of Control::Controller, or the note of Control::Tuning.
    std::int8_t number = 0;

    /// A reset acts on its own channel alone, even if that channel has played no note yet.
    bool staysOnChannel = false;

    /// The engine sets this when a scene changes many voices' levels. They then stay in their sums, and so follow only
    /// after the tail delay, since an inverse transform for each would overload the machine.
    bool staysInSum = false;

    bool operator==(const Event&) const = default;

    bool movesLevel() const { return control == Control::TailLevel || control == Control::Audible; }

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

/// An event that is timed in seconds, and so is independent of the sample rate.
struct TimedEvent {
    double seconds = 0;
    Event event;

    bool operator==(const TimedEvent&) const = default;

    Event at(int sampleRate) const {
        Event placed = event;
        placed.position = std::llround(seconds * sampleRate);
        return placed;
    }
};

} // namespace spectrail
