#include "engine/motion/Keyboard.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>

namespace spectrail {
namespace {

// MIDI's registered parameters.
constexpr int bendRangeParameter = 0;
constexpr int mpeZoneParameter = 6;

constexpr int memberBendRangeSemitones = 48;

/// From middle C. The work for a note doubles with each octave down, so wheels and tuning take it no further.
constexpr float farthestSemitones = 72;
constexpr double widestTuningSemitones = 120;

} // namespace

void Keyboard::play(const Event& event) {
    if (event.channel >= channelCount)
        return;
    Channel& own = channels_[event.channel];
    if (event.control == Control::Bend) {
        own.wheel = std::clamp(event.value, -1.0, 1.0);
        own.latestBend = ++bends_;
    } else if (event.control == Control::Sustain) {
        own.isPedalDown = event.value >= 0.5;
    } else if (event.resetsChannel()) {
        reset(event);
    } else if (event.control == Control::Controller) {
        changeParameter(event);
    } else if (event.control == Control::Key && event.velocity > 0) {
        press(event);
    } else {
        changeKeys(event);
    }
    for (int channel = 0; channel < channelCount; ++channel)
        if (channels_[channel].latestPress > 0)
            followControls(channel);
}

float Keyboard::semitonesOf(int channel, int number) const {
    return std::clamp(static_cast<float>(number - middleC) + channels_[channel].bendSemitones +
                          key(channel, number).tuningSemitones,
                      -farthestSemitones, farthestSemitones);
}

bool Keyboard::hasKeyOrPedalDown() const {
    return std::ranges::any_of(channels_, [](const Channel& channel) {
        return channel.isPedalDown || std::ranges::any_of(channel.keys, &Key::isDown);
    });
}

bool Keyboard::actsOn(int from, int to) const {
    return from == to || from == Event::noChannel || to == Event::noChannel || from == channels_[to].master ||
           (channels_[from].latestPress == 0 && channels_[from].master == 0);
}

void Keyboard::press(const Event& event) {
    if (event.value < 0 || event.value >= keyCount)
        return;
    Channel& own = channels_[event.channel];
    own.latestPress = ++presses_;
    own.keys[static_cast<std::size_t>(event.value)] = {
        .press = presses_, .velocity = std::min(event.velocity, 1.0F), .isDown = true};
}

/// Lifts, chokes or tunes one key of the event's channel, or all of them.
void Keyboard::changeKeys(const Event& event) {
    const double wanted = event.control == Control::Tuning ? event.number : std::floor(event.value);
    for (int number = 0; number < keyCount; ++number) {
        if (wanted != number && wanted != Event::everyKey)
            continue;
        Key& each = channels_[event.channel].keys[number];
        if (event.control == Control::Tuning)
            each.tuningSemitones =
                static_cast<float>(std::clamp(event.value, -widestTuningSemitones, widestTuningSemitones));
        else if (event.control == Control::Choke)
            each = {.press = each.press, .tuningSemitones = each.tuningSemitones, .isChoked = true};
        else
            each.isDown = false;
    }
}

/// As MIDI recommends, a reset of the controllers leaves the wheel's range as it is.
void Keyboard::reset(const Event& event) {
    for (int to = 0; to < channelCount; ++to) {
        if (event.staysOnChannel ? to != event.channel : !actsOn(event.channel, to))
            continue;
        Channel& channel = channels_[to];
        if (event.control == Control::Controller) {
            channel.isPedalDown = false;
            channel.wheel = 0;
            channel.latestBend = 0;
            channel.parameter = noParameter;
            continue;
        }
        const bool endsSustainedNotes = event.value >= 0.5;
        channel.isPedalDown = channel.isPedalDown && !endsSustainedNotes;
        for (Key& each : channel.keys) {
            each.isDown = false;
            each.velocity = endsSustainedNotes ? 0 : each.velocity;
        }
    }
}

void Keyboard::changeParameter(const Event& event) {
    Channel& own = channels_[event.channel];
    const auto value = static_cast<int>(std::clamp(event.value, 0.0, 127.0));
    if (event.number == controller::parameterCoarse)
        own.parameter = value << 7 | (own.parameter & 0x7F);
    else if (event.number == controller::parameterFine)
        own.parameter = (own.parameter & ~0x7F) | value;
    else if (event.number == controller::unregisteredCoarse || event.number == controller::unregisteredFine)
        own.parameter = noParameter;
    else if (event.number == controller::dataCoarse && own.parameter == bendRangeParameter)
        setBendRange(own, value);
    else if (event.number == controller::dataFine && own.parameter == bendRangeParameter)
        setBendRange(own, std::floor(own.bendRangeSemitones) + std::min(value, 99) / 100.0);
    else if (event.number == controller::dataCoarse && own.parameter == mpeZoneParameter)
        setZone(event.channel, value);
}

/// The members of an MPE zone have one range.
void Keyboard::setBendRange(Channel& channel, double semitones) {
    for (Channel& each : channels_)
        if (&each == &channel || (channel.master != 0 && each.master == channel.master))
            each.bendRangeSemitones = semitones;
}

/// An MPE zone has the first or the last channel as its master, and the channels next to that as its members.
void Keyboard::setZone(int master, int members) {
    if (master != 1 && master != channelCount - 1)
        return;
    for (int number = 1; number < channelCount; ++number) {
        Channel& channel = channels_[number];
        const bool isMember = number != master && std::abs(number - master) <= members;
        if (isMember || number == master || channel.master == master) {
            channel.master = isMember ? master : 0;
            channel.bendRangeSemitones = isMember ? memberBendRangeSemitones : usualBendRangeSemitones;
        }
    }
}

/// Any pedal that acts on a channel holds its notes. Of the other wheels that act on it, the one that moved last adds
/// to its own.
void Keyboard::followControls(int channel) {
    Channel& own = channels_[channel];
    bool sustains = own.isPedalDown;
    std::uint64_t latestBend = 0;
    double sharedSemitones = 0;
    for (int from = 0; from < channelCount; ++from) {
        if (from == channel || !actsOn(from, channel))
            continue;
        const Channel& other = channels_[from];
        sustains = sustains || other.isPedalDown;
        if (other.latestBend > latestBend) {
            latestBend = other.latestBend;
            sharedSemitones = other.bendRangeSemitones * other.wheel;
        }
    }
    own.bendSemitones = static_cast<float>(own.bendRangeSemitones * own.wheel + sharedSemitones);
    for (Key& each : own.keys)
        if (!each.isDown && !sustains)
            each.velocity = 0;
}

} // namespace spectrail
