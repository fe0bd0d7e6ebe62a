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

void RelativeMove::apply(const Parameter& range, std::span<const int> voices, int leader, double target,
                         const Read& read, const Write& write) {
    const bool isChoice = range.kind == Parameter::Kind::Choice;
    std::vector<double> values(voices.size());
    std::ranges::transform(voices, values.begin(), read);
    if (values != results_ || leader != leader_ || isChoice)
        origins_ = values;
    leader_ = leader;
    const double from = origins_[std::ranges::find(voices, leader) - voices.begin()];
    results_.clear();
    for (std::size_t place = 0; place < voices.size(); ++place) {
        results_.push_back(target == from && !isChoice ? origins_[place]
                                                       : following(range, origins_[place], from, target));
        write(voices[place], results_.back());
    }
}

void RelativeMove::apply(const Parameter& parameter, Preset& preset, std::span<const int> voices, int leader,
                         double target) {
    apply(
        parameter, parameter.belongsToPreset() ? std::span<const int>(&leader, 1) : voices, leader, target,
        [&](int voice) { return valueOf(parameter, preset, voice); },
        [&](int voice, double value) { setValue(parameter, preset, voice, value); });
}

} // namespace spectrail::ui
