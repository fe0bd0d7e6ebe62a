#include "app/ui/models/LaneWriter.h"

#include "app/ui/models/Modulation.h"

#include <QMetaObject>

#include <algorithm>
#include <set>
#include <utility>

namespace spectrail::ui {
namespace {

/// Steps of the wheel or of the arrow keys, and notes, belong together until a pause of this length.
constexpr double pauseSeconds = 0.6;

} // namespace

void LaneWriter::setOn(bool on) {
    on_ = on;
    tick();
    emit changed();
}

void LaneWriter::receive(const Event& note) {
    if (!playhead_.isPlaying())
        return;
    const auto add = [this, played = TimedEvent{toMicroseconds(playhead_.seconds()), note}, pass = playhead_.pass()] {
        tick();
        if (!on_ || pass != pass_)
            return;
        phrase_.push_back(played);
        heldKeys_.play(played.event);
        emit performed();
    };
    QMetaObject::invokeMethod(this, add);
}

void LaneWriter::tick() {
    const double now = playhead_.seconds();
    const bool writes = on_ && playhead_.isPlaying();
    const bool goesOn = playhead_.pass() == pass_ && now >= seconds_;
    if (goesOn)
        seconds_ = now;
    const bool gestureGoesOn = !document_.isInGesture(nullptr);
    std::vector<Trace> resumed; // A knob that is held through a wrap or a jump goes on writing.
    if (writes && !goesOn && inGesture_ && gestureGoesOn && document_.deck() == deck_)
        for (const Trace& trace : traces_) {
            const Automation& curve = trace.curve();
            resumed.emplace_back(curve.control, curve.voice, now, curve.points.back().value)
                .add(now, curve.points.back().value);
        }
    if (!writes || !goesOn || document_.deck() != deck_)
        finish();
    deck_ = document_.deck();
    pass_ = playhead_.pass();
    seconds_ = now;
    if (!resumed.empty()) {
        traces_ = std::move(resumed);
        holdTracedValues();
    }

    if (inGesture_ ? !gestureGoesOn : now > movedSeconds_ + pauseSeconds)
        finishTraces();
    if (!phrase_.empty() && now > phrase_.back().seconds + pauseSeconds && heldKeys_.isAtRest())
        finishPhrase();
    document_.setWriter(writes ? [this](const std::vector<Touch>& touches) { write(touches); } : Document::Writer());
}

void LaneWriter::finish() {
    finishTraces();
    finishPhrase();
}

/// Whether the lane for all voices can hold the move: it is the same in each voice that has no lane of its own.
bool LaneWriter::movesAllVoicesAlike(const std::vector<Touch>& touches) const {
    const Touch& first = touches.front();
    std::set<VoiceId> apart;
    for (const Automation& curve : document_.sequence()->curves)
        if (curve.control == first.control)
            apart.insert(curve.voice);
    for (const Trace& trace : traces_)
        if (trace.curve().control == first.control)
            apart.insert(trace.curve().voice);
    apart.erase(Automation::everyVoice);
    const auto isAlike = [&](const Touch& touch) {
        return touch.control == first.control && touch.from == first.from && touch.to == first.to &&
               !apart.contains(touch.voice);
    };
    return touches.size() + apart.size() == document_.preset().voices.size() && std::ranges::all_of(touches, isAlike);
}

void LaneWriter::write(const std::vector<Touch>& touches) {
    tick();
    document_.setPlayhead(seconds_);
    std::vector<Touch> byLane = touches;
    if (movesAllVoicesAlike(touches))
        byLane = {{touches.front().control, Automation::everyVoice, touches.front().from, touches.front().to}};
    if (parameterOf(touches.front().control).kind == Parameter::Kind::Choice) { // A switch has no gesture.
        return commit("Write " + targetLabel(document_.preset(), touches.front().control), [&](Sequence& sequence) {
            for (const Touch& touch : byLane) {
                Trace trace(touch.control, touch.voice, seconds_, touch.from);
                trace.add(seconds_, touch.to);
                trace.writeInto(sequence.curves, seconds_);
            }
        });
    }
    for (const Touch& touch : byLane) {
        const auto known = std::ranges::find_if(traces_, [&](const Trace& trace) {
            return trace.curve().hasTargetOf({touch.control, {}, touch.voice});
        });
        (known != traces_.end() ? *known : traces_.emplace_back(touch.control, touch.voice, seconds_, touch.from))
            .add(seconds_, touch.to);
    }
    movedSeconds_ = seconds_;
    inGesture_ = !document_.isInGesture(nullptr);
    holdTracedValues();
}

void LaneWriter::holdTracedValues() {
    std::vector<Touch> held;
    held.reserve(traces_.size());
    for (const Trace& trace : traces_)
        held.push_back(
            {.control = trace.curve().control, .voice = trace.curve().voice, .to = trace.curve().points.back().value});
    document_.holdValues(std::move(held));
    emit performed();
}

void LaneWriter::finishTraces() {
    if (traces_.empty())
        return;
    const std::vector<Trace> traces = std::exchange(traces_, {});
    commit("Write " + targetLabel(document_.preset(), traces.front().curve().control), [&](Sequence& sequence) {
        for (const Trace& trace : traces)
            trace.writeInto(sequence.curves, seconds_);
    });
    document_.holdValues({});
}

void LaneWriter::finishPhrase() {
    if (phrase_.empty())
        return;
    std::vector<TimedEvent> phrase = std::exchange(phrase_, {});
    std::ranges::stable_sort(phrase, {}, &TimedEvent::seconds); // Several keyboards may have played.
    const double end = heldKeys_.isAtRest() ? phrase.back().seconds : seconds_;
    heldKeys_ = {};
    commit("Write notes", [&](Sequence& sequence) { overwriteNotes(sequence.notes, std::move(phrase), end); });
}

/// The other deck may be under the knobs by now.
void LaneWriter::commit(const QString& name, const std::function<void(Sequence&)>& change) {
    document_.edit(name, [&](Document::State& state) {
        const int present = std::exchange(state.deck, deck_);
        state.editSequence(change);
        state.deck = present;
    });
}

} // namespace spectrail::ui
