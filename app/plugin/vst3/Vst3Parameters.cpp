#include "app/plugin/vst3/Vst3Parameters.h"

#include "app/plugin/Programs.h"
#include "app/plugin/vst3/Com.h"
#include "engine/base/Units.h"
#include "engine/model/ParameterText.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace spectrail::plugin::vst3 {
namespace {

/// Add to these when a release brings new presets.
constexpr std::array releasedProgramCounts{37};

int programCount() {
    return static_cast<int>(programs().size());
}

int programAt(double share, int count) {
    return std::min(static_cast<int>(share * count), count - 1);
}

double validShare(double share) {
    return std::isnan(share) ? 0 : std::clamp(share, 0.0, 1.0);
}

} // namespace

const KeyParameter* findKeyParameter(v3_param_id parameter) {
    const auto* found = std::ranges::find(keyParameters, parameter, &KeyParameter::parameter);
    return found == keyParameters.end() ? nullptr : found;
}

v3_param_info infoOf(const KeyParameter& key) {
    v3_param_info info{.param_id = key.parameter,
                       .default_normalised_value = key.control == Control::Bend ? 0.5 : 0,
                       .flags = V3_PARAM_IS_HIDDEN};
    copyText(key.name, info.title);
    copyText(key.name, info.short_title);
    return info;
}

Event eventOf(const KeyParameter& key, double share) {
    if (key.control == Control::Bend)
        return {.control = key.control, .value = 2 * validShare(share) - 1};
    return {.control = key.control, .value = key.control == Control::Sustain && share >= 0.5 ? 1.0 : 0.0};
}

double valueAt(v3_param_id parameter, double share) {
    share = validShare(share);
    const std::optional<int> id = idOf(parameter);
    if (!id)
        return parameter == programId ? programAt(share, programCount()) : share;
    const Parameter& entry = hostParameter(*id);
    const double value = entry.taper == Parameter::Taper::Logarithmic
                             ? entry.min * std::pow(entry.max / entry.min, share)
                             : std::lerp(entry.min, entry.max, share);
    // What has been through a host's float goes back to the round number that it was.
    return isSwitch(*id) || static_cast<float>(share) == share ? roundedForHost(*id, value) : value;
}

double shareOf(v3_param_id parameter, double value) {
    const std::optional<int> id = idOf(parameter);
    if (!id)
        return validShare(parameter == programId ? value / (programCount() - 1) : value);
    const Parameter& entry = hostParameter(*id);
    return validShare(entry.taper == Parameter::Taper::Logarithmic
                          ? std::log(value / entry.min) / std::log(entry.max / entry.min)
                          : (value - entry.min) / (entry.max - entry.min));
}

v3_param_info infoOf(v3_param_id parameter) {
    v3_param_info info{.param_id = parameter};
    const std::optional<int> id = idOf(parameter);
    if (!id) {
        copyText("Current Program", info.title);
        copyText("Program", info.short_title);
        info.step_count = programCount() - 1;
        info.flags = V3_PARAM_IS_LIST | V3_PARAM_PROGRAM_CHANGE;
        return info;
    }
    const Parameter& entry = hostParameter(*id);
    copyText(entry.label, info.title);
    copyText(entry.label, info.short_title);
    copyText(entry.unit, info.units);
    info.step_count = isSwitch(*id) ? 1 : 0;
    info.default_normalised_value = shareOf(parameter, hostValuesOf(programs()[0])[*id]);
    info.flags = V3_PARAM_CAN_AUTOMATE | (*id == Bypass ? V3_PARAM_IS_BYPASS : 0);
    return info;
}

std::string textOf(v3_param_id parameter, double value) {
    const std::optional<int> id = idOf(parameter);
    if (!id)
        return parameter == programId ? programs()[static_cast<std::size_t>(value)].name : formatFixed(value, 3);
    const Parameter& entry = hostParameter(*id);
    const std::string_view word = valueWord(entry, value);
    return word.empty() ? formatFixed(value, entry.unit == "dB" ? 1 : (entry.unit.empty() ? 3 : 2)) : std::string(word);
}

std::optional<double> valueIn(v3_param_id parameter, const std::string& text) {
    if (const std::optional<int> id = idOf(parameter))
        return valueFromText(*id, text);
    return programNamed(text);
}

bool mayMeanProgram(double share, int index) {
    const auto means = [&](int count) { return programAt(validShare(share), count) == index; };
    return means(programCount()) || std::ranges::any_of(releasedProgramCounts, means);
}

} // namespace spectrail::plugin::vst3
