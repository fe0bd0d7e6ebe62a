#include "app/plugin/link/Messages.h"

#include "app/presets/core/PresetFormat.h"

#include <map>
#include <optional>

#include <nlohmann/json.hpp>

namespace spectrail::plugin {

Json encodeDeck(const Preset& preset) {
    Json json{{"preset", encodePreset(preset)}};
    for (const Voice& voice : preset.voices)
        json["ids"].push_back(voice.id);
    return json;
}

Preset decodeDeck(const Json& json) {
    Preset preset = decodePreset(json.at("preset")).preset;
    for (std::size_t voice = 0; voice < preset.voices.size(); ++voice)
        preset.voices[voice].id = json.at("ids").at(voice);
    return preset;
}

Json encodeEdit(const Edit& edit) {
    Json json{{"type", "edit"},        {"generation", edit.generation},
              {"values", edit.values}, {"match-levels", edit.matchLevels},
              {"epoch", edit.epoch},   {"dry-lock", edit.dryLock}};
    for (const std::optional<Preset>& deck : edit.decks)
        json["decks"].push_back(deck ? encodeDeck(*deck) : Json());
    if (edit.watch)
        json["watch"] = {{"deck", indexOf(edit.watch->deck)}, {"voice", edit.watch->voice}};
    return json;
}

Edit decodeEdit(const Json& json) {
    Edit edit{.generation = json.at("generation"),
              .values = json.at("values").get<std::map<int, double>>(),
              .matchLevels = json.at("match-levels"),
              .epoch = json.at("epoch"),
              .dryLock = json.at("dry-lock")};
    for (const auto& [id, value] : edit.values)
        checkedValue(hostParameter(id), value);
    for (const int deck : {0, 1})
        if (const Json& changed = json.at("decks").at(deck); !changed.is_null())
            edit.decks[deck] = decodeDeck(changed);
    if (const auto watch = json.find("watch"); watch != json.end())
        edit.watch = {watch->at("deck") == 1 ? Deck::B : Deck::A, watch->at("voice").get<VoiceId>()};
    return edit;
}

} // namespace spectrail::plugin
