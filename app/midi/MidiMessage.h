#pragma once

#include <cstdint>
#include <optional>
#include <span>

namespace spectrail {

struct MidiMessage {
    enum class Kind { Controller, Note };

    Kind kind = Kind::Controller;
    int channel = 1; ///< 1 to 16
    int number = 0;
    int value = 0; ///< 0 to 127. A note's is its velocity, and 0 when it ends.

    bool operator==(const MidiMessage&) const = default;
};

/// Nothing for any other kind of message, for the channel modes such as "all notes off", and for a broken one.
std::optional<MidiMessage> parseMidi(std::span<const std::uint8_t> bytes);

} // namespace spectrail
