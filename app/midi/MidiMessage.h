#pragma once

#include "engine/Event.h"

#include <cstdint>
#include <optional>
#include <span>
#include <string>

namespace spectrail {

struct MidiMessage {
    enum class Kind { Controller, Note, Bend, AllNotesOff, ResetControllers };
    static constexpr int sustainPedal = 64;
    static constexpr int allSoundOff = 120;
    static constexpr int allNotesOff = 123;
    static constexpr int unbent = 8192;

    Kind kind = Kind::Controller;
    int channel = 1; ///< 1 to 16
    int number = 0;
    int value = 0; ///< 0 to 127. A note's is its velocity, and 0 when it ends. A bend's is 0 to 16,383.

    bool operator==(const MidiMessage&) const = default;
};

/// "C4" for middle C, with sharps. `number` is from 0 to 127.
std::string noteName(int number);

/// Returns nothing for a malformed message, or for one of a kind that MidiMessage lacks.
std::optional<MidiMessage> parseMidi(std::span<const std::uint8_t> bytes);

/// Returns the engine's event for a message that affects the keys. Of the controllers, only the sustain pedal and those
/// that set the wheel's range mean something.
std::optional<Event> keyEventOf(const MidiMessage& message);

} // namespace spectrail
