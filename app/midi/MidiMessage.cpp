#include "app/midi/MidiMessage.h"

namespace spectrail {

std::optional<MidiMessage> parseMidi(std::span<const std::uint8_t> bytes) {
    constexpr int noteOff = 0x80;
    constexpr int noteOn = 0x90;
    constexpr int controlChange = 0xB0;
    constexpr int firstChannelMode = 120;
    if (bytes.size() != 3 || bytes[1] > 127 || bytes[2] > 127)
        return std::nullopt;
    const int status = bytes[0] & 0xF0;
    const int channel = (bytes[0] & 0x0F) + 1;
    if (status == noteOn || status == noteOff)
        return MidiMessage{MidiMessage::Kind::Note, channel, bytes[1], status == noteOn ? bytes[2] : 0};
    if (status == controlChange && bytes[1] < firstChannelMode)
        return MidiMessage{MidiMessage::Kind::Controller, channel, bytes[1], bytes[2]};
    return std::nullopt;
}

} // namespace spectrail
