#include "app/midi/MidiMessage.h"

#include <array>

namespace spectrail {

std::string noteName(int number) {
    constexpr std::array names{"C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"};
    return names.at(number % 12) + std::to_string(number / 12 - 1);
}

std::optional<MidiMessage> parseMidi(std::span<const std::uint8_t> bytes) {
    constexpr int noteOff = 0x80;
    constexpr int noteOn = 0x90;
    constexpr int controlChange = 0xB0;
    constexpr int pitchBend = 0xE0;
    if (bytes.size() != 3 || bytes[1] > 127 || bytes[2] > 127)
        return std::nullopt;
    const int status = bytes[0] & 0xF0;
    const int channel = (bytes[0] & 0x0F) + 1;
    if (status == noteOn || status == noteOff)
        return MidiMessage{MidiMessage::Kind::Note, channel, bytes[1], status == noteOn ? bytes[2] : 0};
    if (status == pitchBend)
        return MidiMessage{MidiMessage::Kind::Bend, channel, 0, bytes[2] * 128 + bytes[1]};
    if (status == controlChange && bytes[1] < MidiMessage::allSoundOff)
        return MidiMessage{MidiMessage::Kind::Controller, channel, bytes[1], bytes[2]};
    if (status == controlChange && bytes[1] == controller::resetAll)
        return MidiMessage{MidiMessage::Kind::ResetControllers, channel, bytes[1], 0};
    // The changes of mode that follow all-notes-off imply it.
    if (status == controlChange && (bytes[1] == MidiMessage::allSoundOff || bytes[1] >= MidiMessage::allNotesOff))
        return MidiMessage{MidiMessage::Kind::AllNotesOff, channel, bytes[1], 0};
    return std::nullopt;
}

std::optional<Event> keyEventOf(const MidiMessage& message) {
    using Kind = MidiMessage::Kind;
    const auto onChannel = [&](Control control, double value, int number = 0) {
        return Event{.control = control,
                     .value = value,
                     .channel = static_cast<std::uint8_t>(message.channel),
                     .number = static_cast<std::int8_t>(number)};
    };
    if (message.kind == Kind::Note)
        return keyEvent(message.number, static_cast<float>(message.value) / 127, message.channel);
    if (message.kind == Kind::Bend)
        return onChannel(Control::Bend, 1.0 * message.value / MidiMessage::unbent - 1);
    if (message.kind == Kind::AllNotesOff)
        return onChannel(Control::AllKeysUp, message.number == MidiMessage::allSoundOff ? 1 : 0);
    if (message.number == MidiMessage::sustainPedal)
        return onChannel(Control::Sustain, message.value >= 64 ? 1 : 0);
    if (message.kind == Kind::ResetControllers || message.number == controller::dataCoarse ||
        message.number == controller::dataFine ||
        (message.number >= controller::unregisteredFine && message.number <= controller::parameterCoarse))
        return onChannel(Control::Controller, message.value, message.number);
    return std::nullopt;
}

} // namespace spectrail
