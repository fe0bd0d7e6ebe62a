#include "engine/motion/MotionState.h"

#include "engine/base/Scramble.h"
#include "engine/model/ModulatorTable.h"

#include <cmath>
#include <utility>

namespace spectrail {

MovingValues::MovingValues(const ControlValues& values) : loaded(values) {
    for (int index = 0; index < ControlValues::count; ++index)
        ramps_[index].to = values.values[index];
    parameterOf(Control::Decay); // builds the table here, and not on the audio thread
}

void MovingValues::loadModulators(std::span<const Modulator> wanted, std::int64_t seed, int firstLine) {
    std::vector<RunningModulator> next;
    for (const Modulator& modulator : wanted) {
        int line = modulator.line.value_or(firstLine + static_cast<int>(next.size()));
        while (!modulator.line && std::ranges::count(wanted, std::optional(line), &Modulator::line) > 0) // it is taken
            line += maxPresetModulators;
        next.push_back({modulator, scramble(scramble(modulator.seed.value_or(seed)) + line), nullptr});
    }
    for (const bool exactly : {true, false})
        for (RunningModulator& now : next)
            for (RunningModulator& former : modulators)
                if (!now.source &&
                    (exactly ? former.settings == now.settings : former.settings.target == now.settings.target))
                    now.source.swap(former.source);
    for (RunningModulator& now : next)
        if (!now.source)
            now.source = std::make_shared<Source>();
    modulators = std::move(next);
}

void MovingValues::apply(const Event& event) {
    Ramp& set = ramps_[indexOf(event.control)];
    std::optional<Ramp>& pinned = pinned_[indexOf(event.control)];
    if (event.unpins)
        return pinned.reset();
    if (event.pin != 0 && !pinned)
        pinned = set;
    const bool audible = event.control == Control::Audible;
    const double low = audible ? 0 : parameterOf(event.control).min;
    const double high = audible ? 1 : parameterOf(event.control).max;
    (pinned && event.pin != 0 ? *pinned : set)
        .moveTo(std::clamp(event.value, low, high), event.position, std::max<Position>(event.rampFrames, 0));
}

double MovingValues::setValueAt(Control control, Position position) const {
    return pinned_[indexOf(control)].value_or(ramps_[indexOf(control)]).at(position);
}

double MovingValues::at(Control control, Position position) const {
    const double value = setValueAt(control, position);
    return modulation[control] == 0 ? value : modulated(parameterOf(control), value, modulation[control]);
}

VoiceMotion::VoiceMotion(const ControlValues& values) : MovingValues(values) {
    publish(values);
}

ControlValues VoiceMotion::inForce() const {
    ControlValues values;
    for (int index = 0; index < ControlValues::count; ++index)
        values.values[index] = published_[index].load(std::memory_order_relaxed);
    return values;
}

void VoiceMotion::publish(const ControlValues& values) {
    for (int index = 0; index < ControlValues::count; ++index)
        published_[index].store(values.values[index], std::memory_order_relaxed);
}

ControlValues MotionPlan::Voice::valuesAt(Position position) const {
    ControlValues values;
    for (int index = 0; index < ControlValues::count; ++index) {
        const auto control = static_cast<Control>(index);
        values[control] = isOfVoice(control) ? motion->at(control, position) : preset->at(control, position);
    }
    return values;
}

std::vector<Event> automationEvents(std::span<const Automation> curves, int sampleRate) {
    std::vector<Event> events;
    for (const Automation& curve : curves) {
        const bool steps = parameterOf(curve.control).kind == Parameter::Kind::Choice;
        Position before = 0;
        for (const Automation::Point& point : curve.points) {
            const Position reached = std::llround(point.seconds * sampleRate);
            const bool first = &point == &curve.points.front();
            const Position start = first ? 0 : (steps ? reached : before);
            for (const Deck deck : {Deck::A, Deck::B})
                events.push_back(
                    {curve.control, point.value, deck, Event::everyVoice, start, first ? 0 : reached - start});
            before = reached;
        }
    }
    for (Event& event : events)
        event.cause = Cause::Playback;
    std::ranges::stable_sort(events, {}, &Event::position);
    return events;
}

} // namespace spectrail
