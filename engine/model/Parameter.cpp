#include "engine/model/Parameter.h"

#include "engine/base/Error.h"
#include "engine/base/Units.h"
#include "engine/model/ParameterText.h"

#include <numeric>

namespace spectrail {
namespace {

int editDistance(std::string_view from, std::string_view to) {
    std::vector<int> row(to.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : from) {
        int diagonal = row[0]++;
        for (std::size_t i = 1; i <= to.size(); ++i) {
            const int replaced = diagonal + (letter == to[i - 1] ? 0 : 1);
            diagonal = row[i];
            row[i] = std::min({replaced, row[i] + 1, row[i - 1] + 1});
        }
    }
    return row.back();
}

std::string canonicalKey(std::string_view key) {
    std::string result = foldedWord(key);
    std::ranges::replace(result, '_', '-');
    return result;
}

bool accepts(const Parameter& parameter, double value) {
    const bool inRange = value >= parameter.min && value <= parameter.max;
    int exponent = 0;
    switch (parameter.kind) {
    case Parameter::Kind::Real:
        return inRange;
    case Parameter::Kind::Whole:
        return inRange && value == std::floor(value);
    case Parameter::Kind::PowerOfTwo:
        return (inRange && std::frexp(value, &exponent) == 0.5) || (value == 0 && !parameter.choices.empty());
    case Parameter::Kind::Level:
        return value <= parameter.max;
    case Parameter::Kind::Choice:
        return value >= 0 && value < static_cast<double>(parameter.choices.size()) && value == std::floor(value);
    case Parameter::Kind::Curve:
        break;
    }
    return false;
}

} // namespace

const Parameter* findParameter(std::string_view key) {
    const auto all = parameters();
    const auto found = std::ranges::find(all, canonicalKey(key), &Parameter::key);
    return found == all.end() ? nullptr : &*found;
}

const Parameter& parameter(std::string_view key) {
    if (const Parameter* found = findParameter(key))
        return *found;
    throw Error("There is no parameter \"" + std::string(key) + "\". Did you mean \"" + std::string(nearestKey(key)) +
                "\"?");
}

std::string_view nearestWord(std::string_view word, std::span<const std::string_view> candidates) {
    const std::string wanted = canonicalKey(word.substr(0, 64));
    return *std::ranges::min_element(
        candidates, {}, [&](std::string_view candidate) { return editDistance(wanted, canonicalKey(candidate)); });
}

std::string_view nearestKey(std::string_view word) {
    std::vector<std::string_view> keys;
    for (const Parameter& entry : parameters())
        keys.push_back(entry.key);
    return nearestWord(word, keys);
}

double checkedValue(const Parameter& parameter, double value) {
    if (!accepts(parameter, value))
        throw badValue(parameter, formatExact(value));
    return parameter.kind == Parameter::Kind::Level ? std::max(value, parameter.min) : value;
}

DecayCurve checkedCurve(DecayCurve curve) {
    const Parameter& entry = parameter("decay-curve");
    if (curve.size() > maxDecayPoints)
        throw badValue(entry, std::to_string(curve.size()) + " points");
    for (const DecayPoint& point : curve)
        if (!(point.hz >= minDecayPointHz && point.hz <= maxDecayPointHz && point.factor >= 1 / maxDecayFactor &&
              point.factor <= maxDecayFactor))
            throw badValue(entry, curveText({point}));
    std::ranges::sort(curve, {}, &DecayPoint::hz);
    if (const auto twin = std::ranges::adjacent_find(curve, {}, &DecayPoint::hz); twin != curve.end())
        throw Error("decay-curve has two points at " + formatExact(twin->hz) + " Hz. Remove one.");
    return curve;
}

double defaultValue(const Parameter& parameter) {
    return valueOf(parameter, Preset{}, 0);
}

double valueOf(const Parameter& parameter, const Preset& preset, int voice) {
    return parameter.belongsToPreset() ? preset.dryLevelDb : parameter.field.get(preset.voices.at(voice));
}

void setValue(const Parameter& parameter, Preset& preset, int voice, double value) {
    const double checked = checkedValue(parameter, value);
    if (parameter.belongsToPreset())
        preset.dryLevelDb = checked;
    else
        parameter.field.set(preset.voices.at(voice), checked);
}

void validate(const Preset& preset) {
    if (preset.voices.empty() || preset.voices.size() > maxVoices)
        throw Error("A preset has 1 to " + std::to_string(maxVoices) + " voices, and this one has " +
                    std::to_string(preset.voices.size()) + ".");
    for (int voice = 0; voice < std::ssize(preset.voices); ++voice) {
        for (const Parameter& entry : parameters())
            if (entry.kind != Parameter::Kind::Curve)
                checkedValue(entry, valueOf(entry, preset, voice));
        if (const DecayCurve& curve = preset.voices[voice].decayCurve; !curve.empty() && checkedCurve(curve) != curve)
            throw Error("The points of decay-curve must rise in frequency.");
    }
}

} // namespace spectrail
