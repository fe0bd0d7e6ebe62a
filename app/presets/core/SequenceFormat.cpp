#include "app/presets/core/SequenceFormat.h"

#include "engine/base/Error.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include <nlohmann/json.hpp>

namespace spectrail {
namespace {

struct NoteKind {
    std::string_view name;
    Control control;
    double least;
    double most;
};

constexpr std::array noteKinds{NoteKind{"key", Control::Key, Event::everyKey, 127},
                               NoteKind{"pedal", Control::Sustain, 0, 1},
                               NoteKind{"wheel", Control::Bend, -1, 1},
                               NoteKind{"all-up", Control::AllKeysUp, 0, 1},
                               NoteKind{"controller", Control::Controller, 0, 127},
                               NoteKind{"choke", Control::Choke, Event::everyKey, 127},
                               NoteKind{"tuning", Control::Tuning, -120, 120}};

/// [seconds, kind, value, channel], and then a key's velocity, or the number of a controller or of a tuned key.
Json encodeNote(const NoteKind& kind, const TimedEvent& note) {
    const Event& event = note.event;
    Json row{jsonNumber(note.seconds), kind.name, jsonNumber(event.value), event.channel};
    if (event.control == Control::Key || event.number != 0)
        row.push_back(jsonNumber(event.control == Control::Key ? static_cast<double>(event.velocity) : event.number));
    return row;
}

TimedEvent decodeNote(const Json& row, double earliestSeconds) {
    const auto* const kind = std::ranges::find(noteKinds, row.at(1).get<std::string>(), &NoteKind::name);
    const auto numberAt = [&](std::size_t index, double least, double most) {
        const double number = row.at(index).get<double>();
        if (number < least || number > most)
            throw Error("The note " + compactText(row) + " is out of order, or has a number out of range.");
        return number;
    };
    if (kind == noteKinds.end())
        throw Error("The note " + compactText(row) + " is of an unknown kind.");
    Event event{.control = kind->control,
                .value = numberAt(2, kind->least, kind->most),
                .channel = static_cast<std::uint8_t>(numberAt(3, 0, 16))};
    if (event.control == Control::Key)
        event.velocity = static_cast<float>(numberAt(4, 0, 1));
    else if (row.size() > 4)
        event.number = static_cast<std::int8_t>(numberAt(4, Event::everyKey, 127));
    return {numberAt(0, earliestSeconds, Automation::latestSeconds), event};
}

} // namespace

void encodeSequence(const Sequence& sequence, const Preset& preset, Json& object) {
    Json& curves = object["automation"] = Json::array();
    for (const Automation& curve : sequence.curves)
        if (!lacksVoice(curve, preset))
            curves.push_back(automationText(curve, preset));
    for (const TimedEvent& note : sequence.notes)
        if (const auto* const kind = std::ranges::find(noteKinds, note.event.control, &NoteKind::control);
            kind != noteKinds.end())
            object["notes"].push_back(encodeNote(*kind, note));
}

Sequence decodeSequence(const Json& object, const Preset& preset) {
    static const Json none = Json::array();
    const auto listOf = [&](const char* key) -> const Json::array_t& {
        return (object.contains(key) ? object.at(key) : none).get_ref<const Json::array_t&>();
    };
    Sequence sequence;
    for (const Json& text : listOf("automation")) {
        Automation curve = parseAutomation(text.get<std::string>(), preset);
        std::erase_if(sequence.curves, [&](const Automation& former) { return former.hasTargetOf(curve); });
        sequence.curves.push_back(std::move(curve));
    }
    for (const Json& row : listOf("notes"))
        sequence.notes.push_back(decodeNote(row, sequence.notes.empty() ? 0 : sequence.notes.back().seconds));
    return sequence;
}

} // namespace spectrail
