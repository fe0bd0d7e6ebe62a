#include "app/ui/models/RelativeMove.h"

#include "engine/model/Spread.h"

#include <algorithm>
#include <cmath>

namespace spectrail::ui {
namespace {

/// Where `value` goes when the leader moves from `from` to `to`.
double following(const Parameter& range, double value, double from, double to) {
    using Kind = Parameter::Kind;
    const bool hasWord = !range.choices.empty() && (range.kind == Kind::Choice || from == 0 || to == 0);
    if (value == from || hasWord)
        return to;
    if ((range.kind == Kind::Level && std::min(value, from) <= range.min) || (!range.choices.empty() && value == 0))
        return value;
    // No ratio leads away from 0, so a cut at 0 Hz counts as the start of its knob's travel.
    const double least = std::max(range.min, range.travel.from);
    const double moved = isGeometric(range) && least > 0
                             ? std::max(value, least) * std::max(to, least) / std::max(from, least)
                             : value + (to - from);
    return std::clamp(moved, range.min, range.max);
}

} // namespace

const std::vector<double>& RelativeMove::apply(const Parameter& range, std::span<const double> values,
                                               std::size_t leader, double target) {
    if (!std::ranges::equal(values, results_) || leader != leader_ || range.kind == Parameter::Kind::Choice)
        origins_.assign(values.begin(), values.end());
    leader_ = leader;
    results_.clear();
    for (const double origin : origins_)
        results_.push_back(target == origins_[leader] && range.kind != Parameter::Kind::Choice
                               ? origin
                               : following(range, origin, origins_[leader], target));
    return results_;
}

void RelativeMove::apply(const Parameter& parameter, Preset& preset, std::span<const int> voices, int leader,
                         double target) {
    if (parameter.belongsToPreset())
        return setValue(parameter, preset, leader, target);
    std::vector<double> values;
    for (const int voice : voices)
        values.push_back(valueOf(parameter, preset, voice));
    values = apply(parameter, values, std::ranges::find(voices, leader) - voices.begin(), target);
    for (std::size_t place = 0; place < voices.size(); ++place)
        setValue(parameter, preset, voices[place], values[place]);
}

} // namespace spectrail::ui
