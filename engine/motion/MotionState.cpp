#include "engine/motion/MotionState.h"

#include "engine/model/ModulatorTable.h"

#include <cmath>

namespace spectrail {

MovingValues::MovingValues(const ControlValues& values) {
    for (int index = 0; index < ControlValues::count; ++index)
        ramps_[index].to = values.values[index];
    parameterOf(Control::Decay); // builds the table here, and not on the audio thread
}

void MovingValues::apply(const Event& event) {
    const bool audible = event.control == Control::Audible;
    const double low = audible ? 0 : parameterOf(event.control).min;
    const double high = audible ? 1 : parameterOf(event.control).max;
    ramps_[indexOf(event.control)].moveTo(std::clamp(event.value, low, high), event.position,
                                          std::max<Position>(event.rampFrames, 0));
}

double MovingValues::at(Control control, Position position) const {
    const double value = ramps_[indexOf(control)].at(position);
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
    std::ranges::stable_sort(events, {}, &Event::position);
    return events;
}

} // namespace spectrail
