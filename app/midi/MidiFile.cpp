#include "app/midi/MidiFile.h"

#include "app/midi/MidiMessage.h"
#include "engine/base/Error.h"
#include "engine/base/Units.h"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <optional>
#include <string>
#include <utility>

#include <mfmidi.h>

namespace spectrail {
namespace {

constexpr std::int64_t mostMidiBytes = 16'000'000;
constexpr double longestMidiSeconds = 24 * 3600;

/// portSMF takes the file apart, and calls these for what it finds.
class MidiFileReader final : private Midifile_reader {
public:
    /// portSMF reads an empty meta event from a buffer that it makes only for the first one with data. So it gets that.
    MidiFileReader() {
        using namespace std::string_literals;
        parse("MThd\0\0\0\6\0\0\0\1\0\1MTrk\0\0\0\5\0\xFF\1\1?"s);
    }
    MidiFileReader(const MidiFileReader&) = delete;
    MidiFileReader& operator=(const MidiFileReader&) = delete;
    virtual ~MidiFileReader() { finalize(); }

    std::vector<TimedEvent> read(std::string bytes) {
        if (!bytes.starts_with("MThd"))
            throw Error("It is not a standard MIDI file.");
        parse(std::move(bytes));
        if (format_ > 1)
            throw Error("It has format " + std::to_string(format_) + ". Save it as format 0 or 1.");
        if (midifile_error != 0 || (division_ & 0x7FFF) == 0 || (countsFrames() && (division_ & 0xFF) == 0))
            throw Error("It is damaged or cut short.");
        return inSeconds();
    }

private:
    /// A change of tempo if it has no event.
    struct Entry {
        long tick = 0;
        std::optional<Event> event;
        int microsecondsPerBeat = 0;
    };

    void parse(std::string bytes) {
        bytes_ = std::move(bytes);
        place_ = 0;
        midifile();
    }

    bool countsFrames() const { return (division_ & 0x8000) != 0; }

    double secondsPerTick(int microsecondsPerBeat) const {
        if (!countsFrames())
            return microsecondsPerBeat / 1e6 / division_;
        const int framesPerSecond = 256 - (division_ >> 8 & 0xFF);
        return 1 / ((framesPerSecond == 29 ? 29.97 : framesPerSecond) * (division_ & 0xFF));
    }

    std::vector<TimedEvent> inSeconds() {
        constexpr int usualMicroseconds = 500'000;
        if (leavesNotesSounding())
            entries_.push_back({lastTick_, Event{.control = Control::AllKeysUp, .value = 1}});
        std::vector<TimedEvent> events;
        double seconds = 0;
        double pace = secondsPerTick(usualMicroseconds);
        long tick = 0;
        for (const Entry& entry : entries_) {
            seconds += static_cast<double>(entry.tick - tick) * pace;
            tick = entry.tick;
            if (entry.event)
                events.push_back({seconds, *entry.event});
            else
                pace = secondsPerTick(entry.microsecondsPerBeat);
        }
        if (!events.empty() && events.back().seconds > longestMidiSeconds)
            throw Error("It lasts longer than a day.");
        return events;
    }

    bool leavesNotesSounding() const {
        std::array<bool, 128> keysDown{};
        bool sustains = false;
        for (const Entry& entry : entries_) {
            if (entry.event && entry.event->control == Control::Key)
                keysDown.at(static_cast<std::size_t>(entry.event->value)) = entry.event->velocity > 0;
            else if (entry.event && entry.event->control == Control::Sustain)
                sustains = entry.event->value > 0;
        }
        return sustains || std::ranges::count(keysDown, true) > 0;
    }

    void add(int status, int first, int second) {
        const std::array bytes{static_cast<std::uint8_t>(status), static_cast<std::uint8_t>(first),
                               static_cast<std::uint8_t>(second)};
        const std::optional<MidiMessage> message = parseMidi(bytes);
        if (const std::optional<Event> event = message ? keyEventOf(*message) : std::nullopt)
            entries_.push_back({Mf_currtime, event});
    }

    void Mf_header(int format, int /*tracks*/, int division) override {
        format_ = format;
        division_ = division;
    }
    void Mf_endtrack() override {
        lastTick_ = std::max(lastTick_, Mf_currtime);
        std::ranges::inplace_merge(entries_, entries_.begin() + mergedEntries_, {}, &Entry::tick);
        mergedEntries_ = std::ssize(entries_);
    }
    void Mf_tempo(int microsecondsPerBeat) override {
        if (microsecondsPerBeat > 0)
            entries_.push_back({Mf_currtime, std::nullopt, microsecondsPerBeat});
    }
    void Mf_off(int /*channel*/, int note, int velocity) override { add(0x80, note, velocity); }
    void Mf_on(int /*channel*/, int note, int velocity) override { add(0x90, note, velocity); }
    void Mf_controller(int /*channel*/, int number, int value) override { add(0xB0, number, value); }
    void Mf_pitchbend(int /*channel*/, int low, int high) override { add(0xE0, low, high); }

    int Mf_getc() override { return place_ < bytes_.size() ? static_cast<unsigned char>(bytes_[place_++]) : EOF; }
    void* Mf_malloc(std::size_t size) override { return new std::byte[size](); }
    void Mf_free(void* memory, std::size_t /*size*/) override { delete[] static_cast<std::byte*>(memory); }

    // NOLINTBEGIN(readability-named-parameter): none of these means anything to the keys
    void Mf_starttrack() override {}
    void Mf_chanprefix(int) override {}
    void Mf_portprefix(int) override {}
    void Mf_eot() override {}
    void Mf_error(char*) override {}
    void Mf_pressure(int, int, int) override {}
    void Mf_program(int, int) override {}
    void Mf_chanpressure(int, int) override {}
    void Mf_sysex(int, unsigned char*) override {}
    void Mf_arbitrary(int, unsigned char*) override {}
    void Mf_metamisc(int, int, unsigned char*) override {}
    void Mf_seqnum(int) override {}
    void Mf_smpte(int, int, int, int, int) override {}
    void Mf_timesig(int, int, int, int) override {}
    void Mf_keysig(int, int) override {}
    void Mf_sqspecific(int, unsigned char*) override {}
    void Mf_text(int, int, unsigned char*) override {}
    // NOLINTEND(readability-named-parameter)

    std::string bytes_;
    std::size_t place_ = 0;
    int format_ = 0;
    int division_ = 0;
    std::vector<Entry> entries_;
    std::ptrdiff_t mergedEntries_ = 0; ///< those of the tracks that have ended
    long lastTick_ = 0;
};

} // namespace

std::vector<TimedEvent> readMidiFile(const Path& path) {
    const File file = File::openToRead(path);
    try {
        if (file.size() > mostMidiBytes)
            throw Error("It is larger than " + formatBytes(mostMidiBytes) + ".");
        return MidiFileReader().read(file.bytesAt(0, file.size()));
    } catch (const Error& error) {
        throw Error("Cannot read the MIDI file " + inQuotes(path) + ". " + error.what());
    }
}

} // namespace spectrail
