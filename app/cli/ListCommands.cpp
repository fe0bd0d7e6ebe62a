#include "app/cli/Options.h"
#include "app/cli/Terminal.h"
#include "app/presets/PresetLibrary.h"
#include "app/system/Machine.h"
#include "engine/model/ParameterText.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QJsonValue>
#include <QString>

#include <string>
#include <vector>

namespace spectrail::cli {
namespace {

QJsonObject parameterJson(const Parameter& entry) {
    QJsonObject object{{"key", QString::fromUtf8(entry.key)},
                       {"values", QString::fromStdString(rangeText(entry))},
                       {"default", QString::fromStdString(defaultText(entry))},
                       {"unit", QString::fromUtf8(entry.unit)},
                       {"scope", entry.belongsToPreset() ? "preset" : "voice"},
                       {"moves", entry.control.has_value()},
                       {"help", QString::fromUtf8(entry.help)}};
    QJsonArray choices;
    for (const std::string_view choice : entry.choices)
        choices.append(QString::fromUtf8(choice));
    if (!choices.isEmpty())
        object["choices"] = choices;
    if (entry.kind != Parameter::Kind::Choice && entry.kind != Parameter::Kind::Curve) {
        object["min"] = entry.min;
        object["max"] = entry.max;
        if (valueWord(entry, defaultValue(entry)).empty())
            object["default"] = defaultValue(entry);
    }
    return object;
}

int printEither(const Options& options, const QJsonArray& json, const std::vector<std::vector<std::string>>& table) {
    if (options.json)
        printJson(QJsonDocument(json));
    else
        printTable(table);
    return 0;
}

} // namespace

int listPresets(const Options& options) {
    const PresetLibrary library(userPresetFolder());
    warn(library.problems());
    QJsonArray json;
    std::vector<std::vector<std::string>> table{{"NAME", "FROM", "VOICES", "DESCRIPTION"}};
    for (const PresetLibrary::Entry& entry : library.entries()) {
        const Preset& preset = entry.loaded.preset;
        const char* source = entry.isFactory() ? "factory" : "user";
        table.push_back({preset.name, source, std::to_string(preset.voices.size()), preset.description});
        json.append(QJsonObject{{"name", QString::fromStdString(preset.name)},
                                {"source", source},
                                {"voices", static_cast<int>(preset.voices.size())},
                                {"description", QString::fromStdString(preset.description)},
                                {"file", entry.isFactory() ? QJsonValue() : QString::fromStdString(entry.file)}});
    }
    return printEither(options, json, table);
}

int listParameters(const Options& options) {
    QJsonArray json;
    for (const Parameter& entry : parameters()) {
        json.append(parameterJson(entry));
        if (!options.json) {
            printLine(std::string(entry.key) + ": " + rangeText(entry) + "; default " + defaultText(entry) +
                      (entry.control ? "; can move" : ""));
            printLine("    " + std::string(entry.help));
        }
    }
    if (options.json)
        printJson(QJsonDocument(json));
    return 0;
}

} // namespace spectrail::cli
