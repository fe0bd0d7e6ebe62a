#pragma once

#include "engine/motion/Keyboard.h"

#include <array>
#include <cstdint>
#include <optional>

namespace spectrail {

/// The keys, pedals and wheels as a list of notes has left them. A jump into that list uses it to chase the notes that
/// began earlier. It never allocates.
class HeldKeys {
public:
    /// Whether the event sets the wheel's range. That state is not kept here, so a chase plays all such events again.
    static bool isSetup(const Event& event) { return event.control == Control::Controller && !event.resetsChannel(); }

    void play(const Event& event);

    /// Whether no key or pedal is down, and no wheel is bent.
    bool isAtRest() const { return channels_ == HeldKeys().channels_; }

    /// Calls `send` with each event that leads from this state to `target`, and takes that state.
    template <class Send>
    void changeTo(const HeldKeys& target, const Send& send) {
        for (int number = 0; number < Keyboard::channelCount; ++number) {
            const Channel& from = channels_[number];
            const Channel& to = target.channels_[number];
            const auto channel = static_cast<std::uint8_t>(number);
            if (from.pedal != to.pedal)
                send(Event{.control = Control::Sustain, .value = to.pedal, .channel = channel});
            if (from.wheel != to.wheel)
                send(Event{.control = Control::Bend, .value = to.wheel, .channel = channel});
            for (int key = 0; key < Keyboard::keyCount; ++key)
                if (from.velocities[key] != to.velocities[key])
                    send(keyEvent(key, to.velocities[key], number));
        }
        if (target.latestNote_ && target.latestNote_ != latestNote_)
            send(Event{.control = Control::Note, .value = *target.latestNote_});
        *this = target;
    }

private:
    struct Channel {
        std::array<float, Keyboard::keyCount> velocities{};
        double pedal = 0;
        double wheel = 0;

        bool operator==(const Channel&) const = default;
    };

    std::array<Channel, Keyboard::channelCount> channels_{};
    std::optional<double> latestNote_; ///< which the modulators' source `key` reads
};

} // namespace spectrail
