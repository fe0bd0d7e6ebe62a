#include "app/presets/core/ModulatorFormat.h"

#include "app/presets/core/Fields.h"
#include "engine/model/ModulatorTable.h"
#include "engine/model/ParameterText.h"

#include <cstdint>
#include <string>
#include <utility>

#include <nlohmann/json.hpp>

namespace spectrail {
namespace {

const std::string modulatorExample = R"({"source": "sine", "target": "pitch", "depth": 0.2})";

Modulator decodeModulator(const Json& object, LoadedPreset& loaded) {
    if (!object.is_object())
        throw Error("It must be an object, such as " + modulatorExample + ".");
    Fields fields = fieldsOf(object);
    std::vector<std::string_view> knownKeys;
    const auto required = [&](const char* key) {
        knownKeys.emplace_back(key);
        const Json* value = take(fields, key);
        if (value == nullptr)
            throw Error(std::string(key) + " is missing. A modulator looks like " + modulatorExample + ".");
        return textOf(*value);
    };
    Modulator modulator{.source = parseSource(required("source")), .target = parseTarget(required("target"))};
    modulator.depth = parseValue(depthRange(modulator.target), required("depth"));
    for (const ModulatorSetting& setting : settingsOf(modulator.source)) {
        knownKeys.push_back(setting.range.key);
        if (const Json* value = take(fields, std::string(setting.range.key)))
            modulator.*setting.value = parseValue(setting.range, textOf(*value));
    }
    if (const Json* seed = take(fields, "seed"))
        modulator.seed = static_cast<std::int64_t>(parseValue(parameter("seed"), textOf(*seed)));
    if (const Json* line = take(fields, "line"))
        modulator.line =
            static_cast<int>(parseValue({.key = "line", .kind = Parameter::Kind::Whole, .max = 1e9}, textOf(*line)));
    for (const auto& field : fields)
        loaded.warnOfUnknownKey(field.first, knownKeys);
    validate(modulator);
    return modulator;
}

} // namespace

Json encodeModulators(std::span<const Modulator> modulators) {
    Json list = Json::array();
    for (const Modulator& modulator : modulators) {
        Json object{{"source", sourceWords()[static_cast<int>(modulator.source)]},
                    {"target", parameterOf(modulator.target).key},
                    {"depth", jsonNumber(modulator.depth)}};
        for (const ModulatorSetting& setting : settingsOf(modulator.source))
            object[std::string(setting.range.key)] = encodeValue(setting.range, modulator.*setting.value);
        if (modulator.seed)
            object["seed"] = *modulator.seed;
        if (modulator.line)
            object["line"] = *modulator.line;
        list.push_back(std::move(object));
    }
    return list;
}

std::vector<Modulator> decodeModulators(const Json& list, std::size_t most, LoadedPreset& loaded) {
    if (!list.is_array() || list.size() > most)
        throw Error("modulators must be a list of up to " + std::to_string(most) + ", and this is " +
                    (list.is_array() ? "one of " + std::to_string(list.size()) : textOf(list)) + ".");
    std::vector<Modulator> modulators;
    for (const Json& object : list) {
        try {
            modulators.push_back(decodeModulator(object, loaded));
        } catch (const Error& error) {
            throw Error("Modulator " + std::to_string(modulators.size() + 1) + ": " + error.what());
        }
    }
    return modulators;
}

} // namespace spectrail
