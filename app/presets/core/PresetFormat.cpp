#include "app/presets/core/PresetFormat.h"

#include "engine/base/Units.h"
#include "engine/model/ParameterText.h"

#include <map>

#include <nlohmann/json.hpp>

namespace spectrail {
namespace {

constexpr std::string_view formatName = "spectrail-preset";

using Fields = std::map<std::string, const Json*, std::less<>>;

/// The members of `object` by their keys in lower case.
Fields fieldsOf(const Json& object) {
    Fields fields;
    for (auto member = object.begin(); object.is_object() && member != object.end(); ++member)
        if (const std::string key = foldedWord(member.key()); !fields.emplace(key, &*member).second)
            throw Error("The key \"" + key + "\" is there twice. Remove one.");
    return fields;
}

/// Null if the key is not there.
const Json* take(Fields& fields, const std::string& key) {
    auto node = fields.extract(key);
    return node ? node.mapped() : nullptr;
}

std::string textOf(const Json& value) {
    if (value.is_string())
        return value.get<std::string>();
    if (value.is_number())
        return formatExact(value.get<double>());
    return value.is_array() ? "a list" : (value.is_object() ? "an object" : value.dump());
}

std::string takeText(Fields& fields, const std::string& key) {
    const Json* value = take(fields, key);
    if (value != nullptr && value->is_structured())
        throw Error(key + " must be text in quotes.");
    return value == nullptr || value->is_null() ? "" : textOf(*value);
}

bool takeFlag(Fields& fields, const std::string& key) {
    const Json* value = take(fields, key);
    const Parameter flag{.key = key, .kind = Parameter::Kind::Choice, .choices = {"off", "on"}};
    return value != nullptr && parseValue(flag, textOf(*value)) != 0;
}

DecayCurve curveFrom(const Parameter& entry, const Json& points) {
    DecayCurve curve;
    for (const Json& pair : points) {
        if (!pair.is_array() || pair.size() != 2)
            throw badValue(entry, "a point that is not [hz, factor]");
        curve.push_back(parseCurve(textOf(pair[0]) + ":" + textOf(pair[1])).at(0));
    }
    return checkedCurve(std::move(curve));
}

void checkVersion(Fields& fields) {
    if (const std::string format = takeText(fields, "format"); !format.empty() && foldedWord(format) != formatName)
        throw Error("This is a \"" + format + "\" file, and not a preset.");
    const Json* value = take(fields, "version");
    const Parameter version{.key = "version", .kind = Parameter::Kind::Whole, .min = 1, .max = 1e9};
    if (value != nullptr && parseValue(version, textOf(*value)) > presetFormatVersion)
        throw Error("It has format version " + textOf(*value) + ", and this Spectrail reads up to version " +
                    std::to_string(presetFormatVersion) + ". Update Spectrail to open it.");
}

/// Returns whether the voice names its seed.
bool readVoice(const Json& json, LoadedPreset& loaded) {
    static const std::vector<std::string_view> knownKeys = [] {
        std::vector<std::string_view> keys{"name", "mute", "solo"};
        for (const Parameter& entry : parameters())
            keys.push_back(entry.key);
        return keys;
    }();
    if (!json.is_object())
        throw Error("It must be an object, such as {\"decay\": 2500}.");
    Fields fields = fieldsOf(json);
    const auto index = static_cast<int>(loaded.preset.voices.size());
    Voice& voice = loaded.preset.voices.emplace_back();
    voice.name = takeText(fields, "name");
    voice.muted = takeFlag(fields, "mute");
    voice.solo = takeFlag(fields, "solo");
    for (const auto& [key, value] : fields) {
        const Parameter* entry = findParameter(key);
        if (entry == nullptr)
            loaded.warnOfUnknownKey(key, knownKeys);
        else if (entry->belongsToPreset())
            throw Error(key + " belongs to the whole preset. Move it up beside \"voices\".");
        else if (entry->kind == Parameter::Kind::Curve && value->is_array())
            voice.decayCurve = curveFrom(*entry, *value);
        else
            setFromText(*entry, loaded.preset, index, textOf(*value));
    }
    return fields.contains("seed");
}

void readVoices(const Json* voices, LoadedPreset& loaded) {
    const auto count = voices != nullptr && voices->is_array() ? std::ssize(*voices) : 0;
    if (count == 0 || count > maxVoices)
        throw Error("A preset needs \"voices\", a list of 1 to " + std::to_string(maxVoices) + ", and this has " +
                    std::to_string(count) + ".");
    loaded.preset.voices.clear();
    std::vector<int> unseeded;
    for (int index = 0; index < count; ++index) {
        try {
            if (!readVoice(voices->at(index), loaded))
                unseeded.insert(unseeded.begin(), index); // from the last, so that the first keeps seed 0
        } catch (const Error& error) {
            throw Error("Voice " + std::to_string(index + 1) + ": " + error.what());
        }
    }
    for (const int index : unseeded)
        if (std::ranges::count(loaded.preset.voices, 0, &Voice::seed) > 1)
            loaded.preset.voices[index].seed = unusedSeed(loaded.preset);
}

Json valueToJson(const Parameter& entry, const Preset& preset, int voice) {
    if (entry.kind == Parameter::Kind::Curve) {
        Json points = Json::array();
        for (const DecayPoint& point : preset.voices[voice].decayCurve)
            points.push_back(Json::array({jsonNumber(point.hz), jsonNumber(point.factor)}));
        return points;
    }
    const double value = valueOf(entry, preset, voice);
    const std::string_view word = valueWord(entry, value);
    return word.empty() ? jsonNumber(value) : Json(word);
}

} // namespace

Json encodePreset(const Preset& preset) {
    Json object{{"format", formatName},
                {"version", presetFormatVersion},
                {"name", preset.name},
                {"description", preset.description},
                {"voices", Json::array()}};
    for (int index = 0; index < std::ssize(preset.voices); ++index) {
        const Voice& voice = preset.voices[index];
        Json entries{{"name", voice.name}, {"mute", voice.muted}, {"solo", voice.solo}};
        for (const Parameter& entry : parameters())
            (entry.belongsToPreset() ? object : entries)[std::string(entry.key)] = valueToJson(entry, preset, index);
        object["voices"].push_back(std::move(entries));
    }
    return object;
}

LoadedPreset decodePreset(const Json& object) {
    Fields fields = fieldsOf(object);
    checkVersion(fields);
    LoadedPreset loaded;
    loaded.preset.name = takeText(fields, "name");
    loaded.preset.description = takeText(fields, "description");
    readVoices(take(fields, "voices"), loaded);
    constexpr std::array<std::string_view, 6> knownKeys{"format",      "version",   "name",
                                                        "description", "dry-level", "voices"};
    for (const auto& [key, value] : fields) {
        const Parameter* entry = findParameter(key);
        if (entry == nullptr)
            loaded.warnOfUnknownKey(key, knownKeys);
        else if (entry->belongsToPreset())
            setFromText(*entry, loaded.preset, 0, textOf(*value));
        else
            throw Error(key + " belongs to a voice. Move it into an entry of \"voices\".");
    }
    return loaded;
}

} // namespace spectrail
