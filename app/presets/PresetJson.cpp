#include "app/presets/PresetJson.h"

#include "engine/base/Units.h"
#include "engine/model/ParameterText.h"

#include <QJsonArray>
#include <QJsonDocument>

#include <map>

namespace spectrail {
namespace {

constexpr std::string_view formatName = "spectrail-preset";

using Fields = std::map<std::string, QJsonValue, std::less<>>;

/// The members of `object` by their keys in lower case.
Fields fieldsOf(const QJsonObject& object) {
    Fields fields;
    for (auto member = object.begin(); member != object.end(); ++member)
        if (const std::string key = foldedWord(member.key().toStdString()); !fields.emplace(key, member.value()).second)
            throw Error("The key \"" + key + "\" is there twice. Remove one.");
    return fields;
}

QJsonValue take(Fields& fields, const std::string& key) {
    auto node = fields.extract(key);
    return node ? node.mapped() : QJsonValue(QJsonValue::Undefined);
}

std::string textOf(const QJsonValue& value) {
    if (value.isString())
        return value.toString().toStdString();
    if (value.isDouble())
        return formatExact(value.toDouble());
    if (value.isBool())
        return value.toBool() ? "true" : "false";
    return value.isArray() ? "a list" : (value.isObject() ? "an object" : "null");
}

std::string takeText(Fields& fields, const std::string& key) {
    const QJsonValue value = take(fields, key);
    if (value.isArray() || value.isObject())
        throw Error(key + " must be text in quotes.");
    return value.isUndefined() || value.isNull() ? "" : textOf(value);
}

bool takeFlag(Fields& fields, const std::string& key) {
    const QJsonValue value = take(fields, key);
    const Parameter flag{.key = key, .kind = Parameter::Kind::Choice, .choices = {"off", "on"}};
    return !value.isUndefined() && parseValue(flag, textOf(value)) != 0;
}

DecayCurve curveFrom(const Parameter& entry, const QJsonArray& points) {
    DecayCurve curve;
    for (const auto& point : points) {
        const QJsonArray pair = point.toArray();
        if (pair.size() != 2)
            throw badValue(entry, "a point that is not [hz, factor]");
        curve.push_back(parseCurve(textOf(pair[0]) + ":" + textOf(pair[1])).at(0));
    }
    return checkedCurve(std::move(curve));
}

void checkVersion(Fields& fields) {
    if (const std::string format = takeText(fields, "format"); !format.empty() && foldedWord(format) != formatName)
        throw Error("This is a \"" + format + "\" file, and not a preset.");
    const QJsonValue value = take(fields, "version");
    const Parameter version{.key = "version", .kind = Parameter::Kind::Whole, .min = 1, .max = 1e9};
    if (!value.isUndefined() && parseValue(version, textOf(value)) > presetFormatVersion)
        throw Error("It has format version " + textOf(value) + ", and this Spectrail reads up to version " +
                    std::to_string(presetFormatVersion) + ". Update Spectrail to open it.");
}

/// Returns whether the voice names its seed.
bool readVoice(const QJsonValue& json, LoadedPreset& loaded) {
    static const std::vector<std::string_view> knownKeys = [] {
        std::vector<std::string_view> keys{"name", "mute", "solo"};
        for (const Parameter& entry : parameters())
            keys.push_back(entry.key);
        return keys;
    }();
    if (!json.isObject())
        throw Error("It must be an object, such as {\"decay\": 2500}.");
    Fields fields = fieldsOf(json.toObject());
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
        else if (entry->kind == Parameter::Kind::Curve && value.isArray())
            voice.decayCurve = curveFrom(*entry, value.toArray());
        else
            setFromText(*entry, loaded.preset, index, textOf(value));
    }
    return fields.contains("seed");
}

void readVoices(const QJsonValue& json, LoadedPreset& loaded) {
    const QJsonArray voices = json.toArray();
    if (voices.isEmpty() || voices.size() > maxVoices)
        throw Error("A preset needs \"voices\", a list of 1 to " + std::to_string(maxVoices) + ", and this has " +
                    std::to_string(voices.size()) + ".");
    loaded.preset.voices.clear();
    std::vector<int> unseeded;
    for (int index = 0; index < voices.size(); ++index) {
        try {
            if (!readVoice(voices[index], loaded))
                unseeded.insert(unseeded.begin(), index); // from the last, so that the first keeps seed 0
        } catch (const Error& error) {
            throw Error("Voice " + std::to_string(index + 1) + ": " + error.what());
        }
    }
    for (const int index : unseeded)
        if (std::ranges::count(loaded.preset.voices, 0, &Voice::seed) > 1)
            loaded.preset.voices[index].seed = unusedSeed(loaded.preset);
}

QJsonValue valueToJson(const Parameter& entry, const Preset& preset, int voice) {
    if (entry.kind == Parameter::Kind::Curve) {
        QJsonArray points;
        for (const DecayPoint& point : preset.voices[voice].decayCurve)
            points.append(QJsonArray{point.hz, point.factor});
        return points;
    }
    const double value = valueOf(entry, preset, voice);
    const std::string_view word = valueWord(entry, value);
    return word.empty() ? QJsonValue(value) : QJsonValue(QString::fromUtf8(word));
}

int nestingOf(const QJsonValue& value) {
    int deepest = 0;
    for (const auto& item : value.toArray())
        deepest = std::max(deepest, nestingOf(item));
    for (const auto& member : value.toObject())
        deepest = std::max(deepest, nestingOf(member));
    return value.isArray() || value.isObject() ? deepest + 1 : 0;
}

} // namespace

QJsonObject presetToJson(const Preset& preset) {
    QJsonObject object{{"format", QString::fromUtf8(formatName)},
                       {"version", presetFormatVersion},
                       {"name", QString::fromStdString(preset.name)},
                       {"description", QString::fromStdString(preset.description)}};
    QJsonArray voices;
    for (int index = 0; index < std::ssize(preset.voices); ++index) {
        const Voice& voice = preset.voices[index];
        QJsonObject entries{{"name", QString::fromStdString(voice.name)}, {"mute", voice.muted}, {"solo", voice.solo}};
        for (const Parameter& entry : parameters())
            (entry.belongsToPreset() ? object : entries)[QString::fromUtf8(entry.key)] =
                valueToJson(entry, preset, index);
        voices.append(entries);
    }
    object["voices"] = voices;
    return object;
}

LoadedPreset presetFromJson(const QJsonObject& object) {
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
            setFromText(*entry, loaded.preset, 0, textOf(value));
        else
            throw Error(key + " belongs to a voice. Move it into an entry of \"voices\".");
    }
    return loaded;
}

QJsonObject parseJsonObject(const QString& text) {
    const QByteArray utf8 = text.toUtf8();
    QJsonParseError problem;
    const QJsonDocument document = QJsonDocument::fromJson(utf8, &problem);
    if (problem.error == QJsonParseError::DeepNesting || nestingOf(document.object()) > maxPresetNesting)
        throw Error("It nests deeper than the limit of " + std::to_string(maxPresetNesting) + " levels.");
    if (problem.error != QJsonParseError::NoError)
        throw Error("Line " + std::to_string(utf8.left(problem.offset).count('\n') + 1) +
                    " is not valid JSON: " + problem.errorString().toStdString() + ".");
    if (!document.isObject())
        throw Error("It must be one JSON object, in braces, and not a list.");
    return document.object();
}

} // namespace spectrail
