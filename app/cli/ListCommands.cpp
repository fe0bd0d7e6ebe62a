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
    const auto add = [&](const std::string& name, const PresetSummary& summary, const Path& file) {
        const char* source = file.empty() ? "factory" : "user";
        table.push_back({name, source, std::to_string(summary.voices), summary.description});
        json.append(QJsonObject{{"name", QString::fromStdString(name)},
                                {"source", source},
                                {"voices", summary.voices},
                                {"description", QString::fromStdString(summary.description)},
                                {"file", file.empty() ? QJsonValue() : QString::fromStdString(file)}});
    };
    for (const PresetLibrary::Entry& entry : library.factoryEntries())
        add(entry.name(), PresetSummary::of(entry.loaded.preset), {});
    const auto listing = library.index().listing(); // which has every summary, now that the problems are known
    for (const auto& [key, item] : listing->items)
        add(item.name, item.summary.value_or(PresetSummary()), item.file);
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
