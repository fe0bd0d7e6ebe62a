#include "app/midi/MidiFile.h"

#include "app/midi/MidiMessage.h"
#include "app/midi/MidiTracks.h"
#include "engine/base/Error.h"
#include "engine/base/Units.h"
#include "engine/motion/Keyboard.h"

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

namespace spectrail {
namespace {

constexpr std::int64_t mostMidiBytes = 16'000'000;
constexpr double longestMidiSeconds = 24 * 3600;

/// Many tracks begin with a reset of their channel, which must not end the notes that other tracks have begun.
void limitResetsToTheirChannels(std::vector<TimedEvent>& events) {
    std::array<bool, Keyboard::channelCount> hasNotes{};
    for (const auto& [seconds, event] : events)
        if (event.control == Control::Key && event.velocity > 0)
            hasNotes[event.channel] = true;
    for (auto& [seconds, event] : events)
        event.staysOnChannel = event.resetsChannel() && hasNotes[event.channel];
}

bool leavesNotesSounding(const std::vector<TimedEvent>& events) {
    Keyboard keyboard;
    for (const TimedEvent& timed : events)
        keyboard.play(timed.event);
    return keyboard.hasKeyOrPedalDown();
}

std::vector<TimedEvent> keyEventsOf(const MidiTracks& tracks) {
    constexpr int usualMicroseconds = 500'000;
    std::vector<TimedEvent> events;
    double seconds = 0;
    double pace = tracks.secondsPerTick(usualMicroseconds);
    std::int64_t tick = 0;
    for (const MidiTracks::Entry& entry : tracks.entries) {
        const std::optional<Event> event = entry.message ? keyEventOf(*entry.message) : std::nullopt;
        if (entry.message && !event)
            continue;
        seconds += static_cast<double>(entry.tick - tick) * pace;
        tick = entry.tick;
        if (event)
            events.push_back({seconds, *event});
        else
            pace = tracks.secondsPerTick(entry.microsecondsPerBeat);
    }
    limitResetsToTheirChannels(events);
    if (leavesNotesSounding(events))
        events.push_back({seconds + static_cast<double>(tracks.lastTick - tick) * pace,
                          {.control = Control::AllKeysUp, .value = 1}});
    if (!events.empty() && events.back().seconds > longestMidiSeconds)
        throw Error("It lasts longer than a day.");
    return events;
}

} // namespace

std::vector<TimedEvent> readMidiFile(const Path& path) {
    const File file = File::openToRead(path);
    try {
        if (file.size() > mostMidiBytes)
            throw Error("It is larger than " + formatBytes(mostMidiBytes) + ".");
        return keyEventsOf(parseMidiTracks(file.bytesAt(0, file.size())));
    } catch (const Error& error) {
        throw Error("Cannot read the MIDI file " + inQuotes(path) + ". " + error.what());
    }
}

} // namespace spectrail
