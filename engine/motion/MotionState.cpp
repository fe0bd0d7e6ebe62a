#include "engine/motion/MotionState.h"

#include "engine/base/Scramble.h"
#include "engine/model/ModulatorTable.h"

#include <set>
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
    if (std::optional<Followed>& curve = curves_[indexOf(event.control)]; curve && curve->yields)
        set = std::exchange(curve, std::nullopt)->ramp;
    if (event.pin != 0 && !pinned)
        pinned = set;
    const bool audible = event.control == Control::Audible;
    const double low = audible ? 0 : parameterOf(event.control).min;
    const double high = audible ? 1 : parameterOf(event.control).max;
    (pinned && event.pin != 0 ? *pinned : set)
        .moveTo(std::clamp(event.value, low, high), event.position, std::max<Position>(event.rampFrames, 0));
}

bool MovingValues::leaveCurves() {
    const bool followed = std::ranges::any_of(curves_, [](const auto& curve) { return curve.has_value(); });
    curves_ = {};
    return followed;
}

double MovingValues::setValueAt(Control control, Position position) const {
    if (const std::optional<Ramp>& pinned = pinned_[indexOf(control)])
        return pinned->at(position);
    const std::optional<Followed>& curve = curves_[indexOf(control)];
    return (curve ? curve->ramp : ramps_[indexOf(control)]).at(position);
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

void MotionPlan::addSequences(const Scene& scene, bool live) {
    sequences = scene.sequences;
    automation = scene.automation;
    for (const Deck deck : {Deck::A, Deck::B}) {
        const auto add = [&](const Automation& curve, const Automation& inScene, bool yields) {
            const auto isFollowedBy = [&](VoiceId voice) {
                return (curve.voice == Automation::everyVoice || curve.voice == voice) &&
                       scene.curveFor(curve.control, deck, voice) == &inScene;
            };
            Curve added{curve.control, curve.points, curve.steps(), yields};
            if (isOfPreset(curve.control) && isFollowedBy(Automation::everyVoice))
                added.preset = decks[indexOf(deck)];
            for (const Voice& voice : voices)
                if (isOfVoice(curve.control) && voice.deck == deck && voice.inPreset && isFollowedBy(voice.id))
                    added.voices.push_back(&voice);
            if (!curve.points.empty() && (added.preset != nullptr || !added.voices.empty()))
                curves.push_back(std::move(added));
        };
        for (std::size_t index = 0; index < automation.size(); ++index)
            add(automation[index], scene.automation[index], true);
        const std::shared_ptr<const Sequence>& sequence = sequences[indexOf(deck)];
        const std::optional<Preset>& preset = scene.decks[indexOf(deck)];
        if (!sequence || !preset)
            continue;
        for (const Automation& curve : sequence->curves)
            add(curve, curve, false);
        const std::set<VoiceId> replayed = live ? voicesHeldByCurves(*preset, sequence->curves) : std::set<VoiceId>();
        for (Voice& voice : voices)
            if (voice.deck == deck && replayed.contains(voice.id))
                voice.curveCause = Cause::Replay;
    }
}

} // namespace spectrail
