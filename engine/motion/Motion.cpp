#include "engine/motion/Motion.h"

#include "engine/base/Assert.h"
#include "engine/tail/Noise.h"

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace spectrail {
namespace {

constexpr double middleC = 60;

/// After its level has moved, a voice stays out of its sum for this long, so that the next move acts at once.
constexpr int levelRestSeconds = 1;

bool reaches(const Event& event, const MotionPlan::Voice& voice) {
    if (event.recipient != 0)
        return voice.motion->number == event.recipient;
    return voice.deck == event.deck && (event.voice == Event::everyVoice ? voice.inPreset : voice.id == event.voice);
}

} // namespace

Motion::Motion(int sampleRate, EventQueue& events)
    : tickFrames_(tickFrames(sampleRate)), events_(events), performance_{sampleRate} {}

void Motion::adopt(const MotionPlan& plan) {
    plan_ = &plan;
    nextAutomation_ = 0; // played again from the start, for the voices that are new
    refresh_ = true;
    hasModulators_ = followsInput_ = false;
    for (const MotionPlan::Voice& voice : plan.voices) {
        voice.motion->modulation = {};
        voice.preset->modulation = {};
        for (const Modulator& modulator : voice.modulators) {
            hasModulators_ = true;
            followsInput_ = followsInput_ || modulator.source == Modulator::Source::Envelope;
        }
    }
}

void Motion::restart(Position origin) {
    for (const Event* event = events_.next(); event != nullptr && event->position <= origin; event = events_.next()) {
        apply(*event, origin);
        events_.pop();
    }
    performance_ = {.sampleRate = performance_.sampleRate, .beatPosition = origin, .origin = origin};
    inputPower_ = {};
    for (const auto& preset : plan_->presets)
        preset->started = false;
    for (const MotionPlan::Voice& voice : plan_->voices) {
        voice.motion->started = false;
        voice.motion->sources = {};
        voice.motion->levelMovesUntil = -1;
    }
    adopt(*plan_);
}

Motion::Segment Motion::advance(Position position, ConstStereoView input) {
    SPECTRAIL_ASSERT(plan_ != nullptr && input.frames > 0);
    const bool changed = applyDueEvents(position) || refresh_;
    if (refresh_) {
        refresh_ = false;
        movesUntil_ = std::max(movesUntil_, position + Position{Smoother::ticks + 2} * tickFrames_);
        for (const auto& preset : plan_->presets)
            keepMoving(*preset, position);
    }

    const bool tick = position < movesUntil_ && position % tickFrames_ == 0;
    if (tick && followsInput_)
        measureInput(input);
    if ((tick || changed) && hasModulators_)
        modulate(position, tick);
    if (tick || changed)
        smooth(position, tick);

    Position end = position + input.frames;
    if (position < movesUntil_)
        end = std::min(end, position - position % tickFrames_ + tickFrames_);
    if (const Event* next = events_.next())
        end = std::min(end, next->position);
    if (nextAutomation_ < plan_->automation.size())
        end = std::min(end, performance_.origin + plan_->automation[nextAutomation_].position);
    SPECTRAIL_ASSERT(end > position);
    return {static_cast<int>(end - position), tick};
}

bool Motion::applyDueEvents(Position position) {
    bool any = false;
    for (const Event* event = events_.next(); event != nullptr && event->position <= position; event = events_.next()) {
        apply(*event, position);
        any = any || !event->continues;
        events_.pop();
    }
    for (; nextAutomation_ < plan_->automation.size(); ++nextAutomation_) {
        Event event = plan_->automation[nextAutomation_];
        event.position += performance_.origin;
        if (event.position > position)
            break;
        apply(event, position);
        any = true;
    }
    return any;
}

void Motion::apply(const Event& event, Position now) {
    if (std::isnan(event.value))
        return;
    if (event.control >= Control::Note)
        return perform(event);

    const Position reached = std::max(now, event.position + event.rampFrames);
    if (isOfPreset(event.control)) {
        for (const auto& preset : plan_->presets)
            if (event.recipient != 0 ? preset->number == event.recipient
                                     : preset.get() == plan_->decks[indexOf(event.deck)]) {
                preset->apply(event);
                keepMoving(*preset, reached);
            }
        return;
    }
    const bool movesLevel = event.control == Control::TailLevel || event.control == Control::Audible;
    for (const MotionPlan::Voice& voice : plan_->voices) {
        if (!reaches(event, voice))
            continue;
        VoiceMotion& motion = *voice.motion;
        motion.apply(event);
        if (movesLevel && (motion.started || reached > now))
            motion.levelMovesUntil = reached + Position{levelRestSeconds} * performance_.sampleRate;
        keepMoving(motion, std::max(reached, motion.levelMovesUntil));
    }
}

void Motion::perform(const Event& event) {
    constexpr double farthestBeat = 1e9;
    if (event.control == Control::Note) {
        performance_.keyOctaves = (std::clamp(event.value, 0.0, 127.0) - middleC) / 12;
        return;
    }
    const bool locates = event.control == Control::Beat;
    performance_.beat =
        locates ? std::clamp(event.value, -farthestBeat, farthestBeat) : performance_.beatAt(event.position);
    performance_.beatPosition = event.position;
    if (!locates)
        performance_.beatsPerMinute = std::clamp(event.value, 1.0, 10'000.0);
}

/// The smoothers settle after `from`, and one more tick tells all who follow them that they have.
void Motion::keepMoving(MovingValues& values, Position from) {
    values.movesUntil = std::max(values.movesUntil, from + Position{Smoother::ticks + 2} * tickFrames_);
    movesUntil_ = std::max(movesUntil_, values.movesUntil);
}

void Motion::measureInput(ConstStereoView input) {
    float sum = 0;
    for (int frame = -tickFrames_; frame < 0; ++frame)
        sum += input.left[frame] * input.left[frame] + input.right[frame] * input.right[frame];
    inputPower_.tick(sum / (2.0 * tickFrames_));
    performance_.inputPower = inputPower_.to();
}

void Motion::modulate(Position position, bool tick) {
    for (const auto& preset : plan_->presets)
        preset->modulation = {};
    for (const MotionPlan::Voice& voice : plan_->voices)
        if (!voice.modulators.empty())
            voice.motion->modulation = {};

    for (const bool macros : {false, true}) // the other sources come first, since they may move a macro
        for (const MotionPlan::Voice& voice : plan_->voices)
            for (std::size_t slot = 0; slot < voice.modulators.size(); ++slot) {
                const Modulator& modulator = voice.modulators[slot];
                if ((modulator.macro() >= 0) != macros)
                    continue;
                Source& source = voice.motion->sources[slot];
                if (tick)
                    source.follow(modulator, performance_, tickFrames_);
                const std::uint64_t seed = scramble(scramble(static_cast<std::uint64_t>(voice.seed)) + slot);
                const double value = macros ? voice.preset->at(macroControl(modulator.macro()), position)
                                            : source.value(modulator, performance_, seed, position);
                MovingValues& target =
                    isOfVoice(modulator.target) ? static_cast<MovingValues&>(*voice.motion) : *voice.preset;
                target.modulation[modulator.target] += modulator.depth * value;
                keepMoving(target, position);
            }
}

void Motion::smooth(Position position, bool tick) {
    const auto move = [tick](Smoother& smoother, bool started, double target) {
        if (!started)
            smoother.jumpTo(target);
        else if (tick)
            smoother.tick(target);
    };
    for (const int deck : {0, 1}) {
        const PresetMotion* preset = plan_->decks[deck];
        move(dryGains_[deck], position > performance_.origin,
             preset == nullptr ? 0 : levelGain(preset->at(Control::DryLevel, position)));
    }
    for (const auto& preset : plan_->presets) {
        move(preset->wetGain, preset->started, levelGain(preset->at(Control::WetLevel, position)));
        preset->started = true;
    }
    for (const MotionPlan::Voice& voice : plan_->voices) {
        if (position >= voice.movesUntil())
            continue;
        VoiceMotion& motion = *voice.motion;
        const ControlValues values = voice.valuesAt(position);
        motion.publish(values);
        const double audible = values[Control::Audible];
        move(motion.tailGain, motion.started, audible * levelGain(values[Control::TailLevel]));
        move(motion.echoGain, motion.started, audible * levelGain(values[Control::ErLevel]));
        move(motion.sendGain, motion.started, values[Control::ErSend]);
        move(motion.echoFall, motion.started, 1 / (values[Control::Decay] * values[Control::DecayScale]));
        move(motion.echoWidth, motion.started, values[Control::Width]);
        motion.started = true;
    }
}

} // namespace spectrail
