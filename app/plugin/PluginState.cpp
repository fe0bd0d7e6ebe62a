#include "app/plugin/PluginState.h"

#include "app/presets/core/Fields.h"
#include "app/presets/core/PresetFormat.h"
#include "engine/model/ParameterText.h"

#include <algorithm>
#include <utility>

#include <nlohmann/json.hpp>

namespace spectrail::plugin {
namespace {

constexpr std::string_view stateFormatName = "spectrail-plugin";

double takeNumber(Fields& fields, const std::string& key, double min, double max, double otherwise) {
    const Json* value = take(fields, key);
    return value == nullptr ? otherwise : parseValue({.key = key, .min = min, .max = max}, textOf(*value));
}

} // namespace

void PluginState::set(int id, double value) {
    values.at(id) = value;
    if ((maskOf(id) & deckIds) != 0)
        for (Preset& deck : decks)
            writeTo(deck, id, value);
}

std::string encodeState(const PluginState& state) {
    Json values;
    for (int id = 0; id < hostParameterCount; ++id)
        values[std::string(hostParameter(id).key)] = jsonNumber(state.values[id]);
    Json json({{"format", stateFormatName},
               {"version", 1},
               {"decks", Json::array({encodePreset(state.decks[0]), encodePreset(state.decks[1])})},
               {"parameters", values},
               {"plays-b", state.playsB},
               {"level-match", state.matchLevels},
               {"loudness-offset", jsonNumber(state.loudnessOffsetDb)},
               {"dry-lock", state.dryLock},
               {"program", state.program},
               {"editor-width", state.editorSize.width},
               {"editor-height", state.editorSize.height}});
    if (state.noiseVariant != 0) { // without it, earlier releases still open the state
        json["version"] = 2;
        json["noise-variant"] = state.noiseVariant;
    }
    return compactText(json);
}

PluginState decodeState(std::string_view text) {
    const Json json = parseJson(text);
    Fields fields = fieldsOf(json);
    if (takeText(fields, "format") != stateFormatName)
        throw Error("They are not those of this plug-in.");
    if (takeNumber(fields, "version", 1, 1e9, 1) > stateFormatVersion)
        throw Error("They are from a newer Spectrail. Update Spectrail to open them.");
    const Json* decks = take(fields, "decks");
    if (decks == nullptr || !decks->is_array() || decks->size() != 2)
        throw Error("They do not hold two decks.");

    PluginState state;
    for (const int deck : {0, 1}) {
        LoadedPreset loaded = decodePreset(decks->at(deck));
        state.decks[deck] = std::move(loaded.preset);
        state.warnings.insert(state.warnings.end(), loaded.warnings.begin(), loaded.warnings.end());
    }
    state.values = hostValuesOf(state.decks[0]);
    const Json* parameters = take(fields, "parameters");
    Fields values = parameters != nullptr ? fieldsOf(*parameters) : Fields{};
    for (int id = 0; id < hostParameterCount; ++id) {
        const Parameter& entry = hostParameter(id);
        state.values[id] = takeNumber(values, std::string(entry.key), entry.min, entry.max, state.values[id]);
    }
    state.playsB = takeFlag(fields, "plays-b");
    state.matchLevels = takeFlag(fields, "level-match");
    state.dryLock = takeFlag(fields, "dry-lock");
    state.loudnessOffsetDb = takeNumber(fields, "loudness-offset", -400, 400, 0);
    state.noiseVariant = static_cast<int>(takeNumber(fields, "noise-variant", 0, 1e6, 0));
    state.program = takeText(fields, "program");
    const auto takeSide = [&](const char* key, int least, int usual) {
        return static_cast<int>(std::clamp<double>(takeNumber(fields, key, 0, 1e9, usual), least, 8192));
    };
    state.editorSize = {takeSide("editor-width", leastEditorSize.width, state.editorSize.width),
                        takeSide("editor-height", leastEditorSize.height, state.editorSize.height)};
    return state;
}

} // namespace spectrail::plugin
