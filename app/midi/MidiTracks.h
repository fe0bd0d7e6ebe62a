#pragma once

// The bytes of a standard MIDI file. The libraries that read them refuse what some sequencers write, such as running
// status after a meta event.

#include "app/midi/MidiMessage.h"

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace spectrail {

/// All tracks of a file as one.
struct MidiTracks {
    /// A change of tempo if it has no message.
    struct Entry {
        std::int64_t tick = 0;
        std::optional<MidiMessage> message;
        int microsecondsPerBeat = 0;
    };

    double secondsPerTick(int microsecondsPerBeat) const;

    int division = 0;           ///< ticks a beat or, with its top bit, frames a second and ticks a frame
    std::vector<Entry> entries; ///< in order of time, and then of their tracks
    std::int64_t lastTick = 0;
};

/// Parses format 0 or 1, bare or in a RIFF file. Throws an Error that names the cause.
MidiTracks parseMidiTracks(std::string_view bytes);

} // namespace spectrail
