#include "app/midi/MidiMap.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <sstream>
#include <utility>

namespace spectrail {
namespace {

bool togglesAtEachPress(const std::string& target) {
    return target == "ab" || target == "record";
}

bool isSwitchTarget(const std::string& target) {
    return togglesAtEachPress(target) || target == "freeze" || target == "gate";
}

bool isSentBy(const MidiMessage& message, const MidiBinding& binding) {
    return binding.kind == message.kind && binding.channel == message.channel && binding.number == message.number;
}

} // namespace

std::string bindingText(const MidiBinding& binding) {
    return (binding.kind == MidiMessage::Kind::Note ? "note " : "controller ") + std::to_string(binding.channel) + " " +
           std::to_string(binding.number) + " " + binding.target;
}

std::optional<MidiBinding> parseBinding(const std::string& text) {
    std::istringstream words(text);
    std::string kind;
    MidiBinding binding;
    words >> kind >> binding.channel >> binding.number >> binding.target;
    binding.kind = kind == "note" ? MidiMessage::Kind::Note : MidiMessage::Kind::Controller;
    if (!words || bindingText(binding) != text || binding.channel < 1 || binding.channel > 16 || binding.number < 0 ||
        binding.number > 127)
        return std::nullopt;
    return binding;
}

std::string bindingLabel(const MidiBinding& binding) {
    return (binding.kind == MidiMessage::Kind::Note ? noteName(binding.number)
                                                    : "CC " + std::to_string(binding.number)) +
           ", channel " + std::to_string(binding.channel);
}

void MidiMap::setBindings(std::vector<MidiBinding> bindings) {
    bindings_ = std::move(bindings);
    takeovers_.clear();
}

const MidiBinding* MidiMap::bindingOf(const std::string& target) const {
    const auto found = std::ranges::find(bindings_, target, &MidiBinding::target);
    return found == bindings_.end() ? nullptr : &*found;
}

void MidiMap::forget(const std::string& target) {
    takeovers_.erase(target);
    std::erase_if(bindings_, [target](const MidiBinding& binding) { return binding.target == target; });
}

bool MidiMap::learns(const MidiMessage& message) const {
    if (message.kind == MidiMessage::Kind::Note)
        return message.value > 0 && isSwitchTarget(learning_);
    return message.kind == MidiMessage::Kind::Controller && !learning_.empty();
}

std::optional<Event> MidiMap::plays(const MidiMessage& message) const {
    const auto sends = [&](const MidiBinding& binding) { return isSentBy(message, binding); };
    const bool endsNote =
        message.kind == MidiMessage::Kind::Note && message.value == 0; // it may be bound since it began
    return endsNote || (!learns(message) && std::ranges::none_of(bindings_, sends)) ? keyEventOf(message)
                                                                                    : std::nullopt;
}

bool MidiMap::handle(const MidiMessage& message, MidiTargets& targets) {
    const auto sends = [&](const MidiBinding& binding) { return isSentBy(message, binding); };
    if (learns(message)) {
        forget(learning_);
        std::erase_if(bindings_, sends);
        takeovers_[learning_].controller = message.value / 127.0;
        bindings_.push_back({message.kind, message.channel, message.number, std::exchange(learning_, {})});
        return true;
    }
    if (const std::optional<Event> event = plays(message))
        targets.play(*event);
    else if (const auto bound = std::ranges::find_if(bindings_, sends); bound != bindings_.end())
        move(bound->target, message, targets);
    return false;
}

void MidiMap::move(const std::string& target, const MidiMessage& message, MidiTargets& targets) {
    const std::optional<double> knob = targets.positionOf(target);
    if (!knob)
        return;
    Takeover& takeover = takeovers_[target];
    const double now = message.value / 127.0;
    const std::optional<double> before = std::exchange(takeover.controller, now);
    const bool isOn = *knob >= 0.5;
    const bool isDown = now >= 0.5;

    if (message.kind == MidiMessage::Kind::Note) {
        if (message.value > 0)
            targets.moveTo(target, isOn ? 0 : 1);
    } else if (togglesAtEachPress(target)) {
        // Some buttons send nothing when they are let go, so 127 is a press every time.
        if (isDown && (before.value_or(0) < 0.5 || (before == now && message.value == 127)))
            targets.moveTo(target, isOn ? 0 : 1);
    } else if (isSwitchTarget(target)) {
        if (isDown != isOn)
            targets.moveTo(target, isDown ? 1 : 0);
    } else {
        constexpr double reach = 1.0 / 127;
        const double from = before.value_or(now);
        const bool meetsKnob = *knob >= std::min(from, now) - reach && *knob <= std::max(from, now) + reach;
        const bool controlsKnob = takeover.leftAt && std::abs(*takeover.leftAt - *knob) < 1e-6;
        takeover.leftAt.reset();
        if (meetsKnob || controlsKnob) {
            targets.moveTo(target, now);
            takeover.leftAt = targets.positionOf(target);
        }
    }
}

} // namespace spectrail
