// The libraries that read standard MIDI files refuse what some sequencers write, such as running status after a meta
// event. So this file parses the bytes itself.

#include "app/midi/MidiFile.h"

#include "app/midi/MidiMessage.h"
#include "app/system/Bytes.h"
#include "engine/base/Error.h"
#include "engine/base/Units.h"
#include "engine/motion/Keyboard.h"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace spectrail {
namespace {

/// All tracks of a file as one.
struct MidiTracks {
    /// A change of tempo if it has no message.
    struct Entry {
        std::int64_t tick = 0;
        std::optional<MidiMessage> message;
        int microsecondsPerBeat = 0;
    };

    bool countsFrames() const { return (division & 0x8000) != 0; }

    double secondsPerTick(int microsecondsPerBeat) const {
        if (!countsFrames())
            return microsecondsPerBeat / 1e6 / division;
        const int framesPerSecond = 256 - (division >> 8 & 0xFF);
        return 1 / ((framesPerSecond == 29 ? 29.97 : framesPerSecond) * (division & 0xFF));
    }

    int division = 0;           ///< ticks a beat or, with its top bit, frames a second and ticks a frame
    std::vector<Entry> entries; ///< in order of time, and then of their tracks
    std::int64_t lastTick = 0;
};

constexpr const char* damagedMidi = "It is damaged or cut short.";

/// Each call throws an Error if too few bytes are left.
class MidiBytes {
public:
    explicit MidiBytes(std::string_view bytes) : rest_(bytes) {}

    bool isAtEnd() const { return rest_.empty(); }

    std::string_view read(std::size_t count) {
        if (count > rest_.size())
            throw Error(damagedMidi);
        const std::string_view bytes = rest_.substr(0, count);
        rest_.remove_prefix(count);
        return bytes;
    }

    std::uint8_t byte() { return static_cast<std::uint8_t>(read(1).front()); }

    std::int64_t bigEndian(int bytes) { return bigNumberIn(read(bytes), 0, bytes); }
    std::int64_t littleEndian(int bytes) { return numberIn(read(bytes), 0, bytes); }

    std::int64_t variableLength() {
        constexpr int mostBytes = 5;
        std::int64_t number = 0;
        for (int index = 0; index < mostBytes; ++index) {
            const std::uint8_t next = byte();
            number = number << 7 | (next & 0x7F);
            if (next < 0x80)
                return number;
        }
        throw Error(damagedMidi);
    }

private:
    std::string_view rest_;
};

/// A RIFF file of the form RMID has the MIDI file as its chunk "data".
std::string_view withoutRiffWrapper(std::string_view bytes) {
    constexpr std::size_t headerBytes = 12;
    if (bytes.size() < headerBytes || !bytes.starts_with("RIFF") || bytes.substr(8, 4) != "RMID")
        return bytes;
    for (MidiBytes chunks(bytes.substr(headerBytes));;) {
        const std::string_view id = chunks.read(4);
        const std::string_view body = chunks.read(chunks.littleEndian(4));
        if (id == "data")
            return body;
        chunks.read(body.size() % 2);
    }
}

/// This covers every message but meta events and system exclusive ones, which state their own length.
int dataBytesAfter(int status) {
    if (status >= 0xF0)
        return status == 0xF2 ? 2 : static_cast<int>(status == 0xF1 || status == 0xF3);
    return status >= 0xC0 && status < 0xE0 ? 1 : 2;
}

/// Running status is that of the last channel message, whatever has come between.
void readMidiTrack(MidiBytes track, MidiTracks& tracks) {
    constexpr int metaEvent = 0xFF;
    constexpr int endOfTrack = 0x2F;
    constexpr int setTempo = 0x51;
    std::uint8_t runningStatus = 0;
    for (std::int64_t tick = 0; !track.isAtEnd();) {
        tick += track.variableLength();
        tracks.lastTick = std::max(tracks.lastTick, tick);
        const std::uint8_t first = track.byte();
        if (first == metaEvent) {
            const int type = track.byte();
            const std::string_view body = track.read(track.variableLength());
            if (type == endOfTrack)
                return;
            if (type == setTempo && body.size() >= 3)
                if (const auto microseconds = static_cast<int>(MidiBytes(body).bigEndian(3)); microseconds > 0)
                    tracks.entries.push_back({tick, std::nullopt, microseconds});
        } else if (first == 0xF0 || first == 0xF7) {
            track.read(track.variableLength());
        } else if (first > 0xF0) {
            track.read(dataBytesAfter(first));
        } else {
            runningStatus = first >= 0x80 ? first : runningStatus;
            if (runningStatus == 0)
                throw Error(damagedMidi);
            const std::array<std::uint8_t, 3> bytes{runningStatus, first >= 0x80 ? track.byte() : first,
                                                    dataBytesAfter(runningStatus) == 2 ? track.byte() : std::uint8_t{}};
            if (const std::optional<MidiMessage> message = parseMidi(bytes))
                tracks.entries.push_back({tick, message});
        }
    }
}

/// Parses format 0 or 1, bare or in a RIFF file. Throws an Error that names the cause.
MidiTracks parseMidiTracks(std::string_view bytes) {
    bytes = withoutRiffWrapper(bytes);
    if (!bytes.starts_with("MThd"))
        throw Error("It is not a standard MIDI file.");
    MidiBytes file(bytes.substr(4));
    MidiBytes header(file.read(file.bigEndian(4)));
    if (const std::int64_t format = header.bigEndian(2); format > 1)
        throw Error("It has format " + std::to_string(format) + ". Save it as format 0 or 1.");
    const std::int64_t count = header.bigEndian(2);
    MidiTracks tracks;
    tracks.division = static_cast<int>(header.bigEndian(2));
    if (count == 0 || (tracks.division & (tracks.countsFrames() ? 0xFF : 0x7FFF)) == 0)
        throw Error(damagedMidi);

    // Chunks of other kinds are passed over. Some programs count them among the tracks.
    for (int found = 0, chunks = 0; found < count && !(found > 0 && chunks >= count && file.isAtEnd()); ++chunks) {
        const std::string_view id = file.read(4);
        const std::string_view body = file.read(file.bigEndian(4));
        if (id == "MTrk") {
            readMidiTrack(MidiBytes(body), tracks);
            ++found;
        }
    }
    std::ranges::stable_sort(tracks.entries, {}, &MidiTracks::Entry::tick);
    return tracks;
}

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
