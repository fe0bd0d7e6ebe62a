// How the document shows the values of curves, and how knobs act on those values.

#include "app/ui/models/Document.h"

#include "app/audio/project/Overdub.h"
#include "app/ui/models/Modulation.h"

#include <QString>

#include <algorithm>
#include <cstddef>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace spectrail::ui {
namespace {

/// `heard` with the held sounds of `set`, and with its values of all that can move.
Preset withSetValuesOf(const Preset& set, Preset heard) {
    for (std::size_t voice = 0; voice < set.voices.size(); ++voice)
        heard.voices[voice].held = set.voices[voice].held;
    return withTouches(heard, touchesBetween(heard, set));
}

} // namespace

void Document::turn(const QString& name, const Change& change) {
    dropPreview();
    if (!heard_ && !writer_) {
        edit(name, change);
        return;
    }
    State turned = state_;
    turned.preset() = preset();
    if (!notices_.attempt([&] { change(turned); }, name) || turned.preset() == preset())
        return;
    std::vector<Touch> touches = touchesBetween(preset(), turned.preset());
    if (touches.empty()) { // It is a value that cannot move.
        edit(name, [&](State& state) { state.preset() = withSetValuesOf(state.preset(), turned.preset()); });
        return;
    }
    if (writer_)
        return Writer(writer_)(touches); // A copy, since it may replace itself.

    const auto followsCurve = [this](const Touch& touch) {
        return curveFor(sequence()->curves, touch.control, touch.voice) != nullptr;
    };
    const std::string label = targetLabel(preset(), touches.front().control).toStdString();
    if (std::erase_if(touches, followsCurve) > 0)
        notices_.post(Notice::Level::Information,
                      label + " follows its lane in the timeline. Edit the lane, or switch Write on and play.");
    edit(name, [&](State& state) { state.preset() = withTouches(state.preset(), touches); });
}

void Document::holdValues(std::vector<Touch> touches) {
    const auto laneOf = [](const Touch& touch) { return std::pair(touch.control, touch.voice); };
    if (!std::ranges::equal(touches, heldValues_, {}, laneOf, laneOf))
        unheldSequence_ = withoutTouchedLanes(sequence(), touches);
    heldValues_ = std::move(touches);
    heldDeck_ = deck();
    updateHeardPreset();
    emit changed();
    emit presetsChanged();
}

void Document::setPlayhead(double seconds) {
    playheadSeconds_ = toMicroseconds(seconds); // as the time of a point that has just been written is
    if (!heard_)
        return;
    const Preset before = *heard_;
    updateHeardPreset();
    const auto switchesOf = [](const Voice& voice) { return std::pair(voice.freeze, voice.gate); };
    if (!std::ranges::equal(before.voices, preset().voices, {}, switchesOf, switchesOf)) {
        emit changed();
    } else if (before != preset()) {
        emit curvesMoved();
    }
}

HeldSound Document::passingSound(int deck, VoiceId voice) const {
    const auto found = passingSounds_.at(deck).find(voice);
    return found == passingSounds_[deck].end() ? HeldSound() : found->second;
}

void Document::setPassingSound(int deck, VoiceId voice, const HeldSound& sound) {
    passingSounds_.at(deck)[voice] = sound;
    capturesComplete_.start();
}

void Document::forgetPassingSounds() {
    passingSounds_ = {};
    if (heard_)
        capturesComplete_.start();
}

Scene Document::scene() const {
    Scene scene{.decks = {state_.presets[0], state_.presets[1]},
                .sequences = {state_.sequences[0].pointer(), state_.sequences[1].pointer()}};
    if (!heldValues_.empty()) {
        scene.decks[heldDeck_] = withTouches(state_.presets[heldDeck_], heldValues_);
        scene.sequences[heldDeck_] = unheldSequence_.pointer();
    }
    return scene;
}

void Document::updateHeardPreset() {
    const bool holdsValues = !heldValues_.empty() && heldDeck_ == deck();
    heard_.reset();
    if (holdsValues) // As in the engine, a voice's own curve overrides a value that is held for all voices.
        heard_ = withCurveValues(withTouches(state_.preset(), heldValues_), unheldSequence_->curves, playheadSeconds_);
    else if (!sequence()->curves.empty())
        heard_ = withCurveValues(state_.preset(), sequence()->curves, playheadSeconds_);
    for (Voice& voice : heard_ ? std::span(heard_->voices) : std::span<Voice>())
        if (voice.holds() && voice.held.isEmpty())
            voice.held = passingSound(deck(), voice.id);
}

} // namespace spectrail::ui
