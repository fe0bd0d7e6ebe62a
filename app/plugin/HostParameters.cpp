#include "app/plugin/HostParameters.h"

#include "engine/model/ParameterText.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace spectrail::plugin {

const Parameter& hostParameter(int id) {
    static const std::vector<Parameter> table = [] {
        std::vector<Parameter> rows;
        for (const char* key : {"dry-level", "wet-level", "decay-scale", "pitch-offset", "freeze", "gate"})
            rows.push_back(parameter(key));
        rows[GateClosed].label = "Gate closed";
        rows[GateClosed].choices = {"off", "on"};
        rows.push_back({.key = "crossfade", .label = "Crossfade", .help = "0 is preset A, and 1 is preset B."});
        rows.push_back({.key = "bypass", .label = "Bypass", .kind = Parameter::Kind::Choice, .choices = {"off", "on"}});
        for (int macro = 0; macro < macroCount; ++macro)
            rows.push_back(parameterOf(macroControl(macro)));
        return rows;
    }();
    return table.at(id);
}

std::optional<int> hostIdOf(std::string_view key) {
    for (int id = 0; id < hostParameterCount; ++id)
        if (hostParameter(id).key == key)
            return id;
    return std::nullopt;
}

double roundedForHost(int id, double value) {
    const Parameter& entry = hostParameter(id);
    const double steps = isSwitch(id) ? 1 : 10'000;
    return std::round(std::clamp(value, entry.min, entry.max) * steps) / steps;
}

bool isSwitch(int id) {
    return hostParameter(id).kind == Parameter::Kind::Choice;
}

std::optional<double> valueFromText(int id, std::string_view text) {
    try {
        return parseValue(hostParameter(id), text);
    } catch (const Error&) {
        return std::nullopt;
    }
}

double readFrom(const Preset& preset, int id) {
    double least = HUGE_VAL;
    for (int voice = 0; voice < std::ssize(preset.voices); ++voice)
        least = std::min(least, valueOf(hostParameter(id), preset, voice));
    return least;
}

void writeTo(Preset& preset, int id, double value) {
    for (int voice = 0; voice < std::ssize(preset.voices); ++voice)
        setValue(hostParameter(id), preset, voice, value);
}

bool differIn(const Preset& a, const Preset& b, int id) {
    const Parameter& entry = hostParameter(id);
    if (entry.belongsToPreset())
        return readFrom(a, id) != readFrom(b, id);
    return !std::ranges::equal(a.voices, b.voices, {}, entry.field.get, entry.field.get);
}

HostValueList hostValuesOf(const Preset& preset) {
    HostValueList values{};
    forEachId(deckIds, [&](int id) { values[id] = roundedForHost(id, readFrom(preset, id)); });
    return values;
}

} // namespace spectrail::plugin
