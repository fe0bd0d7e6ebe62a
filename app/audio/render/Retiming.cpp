#include "app/audio/render/Retiming.h"

#include "app/midi/NoteSpans.h"
#include "engine/motion/HeldKeys.h"

#include <algorithm>
#include <map>
#include <span>
#include <utility>
#include <vector>

namespace spectrail {
namespace {

void cutBefore(Automation& curve, double seconds) {
    const double value = curve.valueAt(seconds);
    std::erase_if(curve.points, [&](const Automation::Point& point) { return point.seconds <= seconds; });
    for (Automation::Point& point : curve.points)
        point.seconds -= seconds;
    curve.points.insert(curve.points.begin(), {0, value});
}

std::vector<TimedEvent> notesFrom(std::span<const TimedEvent> notes, double seconds) {
    std::vector<TimedEvent> rest;
    HeldKeys held;
    for (; !notes.empty() && notes.front().seconds < seconds; notes = notes.subspan(1)) {
        if (HeldKeys::isSetup(notes.front().event))
            rest.push_back({0, notes.front().event});
        held.play(notes.front().event);
    }
    HeldKeys().changeTo(held, [&](const Event& event) { rest.push_back({0, event}); });
    for (const TimedEvent& note : notes)
        rest.push_back({note.seconds - seconds, note.event});
    return rest;
}

/// With negative times. Going backwards, a pedal or a wheel returns at each of its moves to the value before it.
std::vector<TimedEvent> notesBackwards(std::span<const TimedEvent> notes) {
    constexpr double beforeAll = -2 * Automation::latestSeconds;
    std::vector<TimedEvent> others;
    std::map<std::pair<Control, int>, Event> latest;
    for (const auto& [seconds, event] : notes)
        if (HeldKeys::isSetup(event)) {
            others.push_back({beforeAll, event});
        } else if (event.control == Control::Sustain || event.control == Control::Bend) {
            const Event atRest{.control = event.control, .channel = event.channel};
            Event& former = latest.try_emplace({event.control, event.channel}, atRest).first->second;
            others.push_back({-seconds, std::exchange(former, event)});
        }
    for (const auto& entry : latest)
        others.push_back({beforeAll, entry.second});
    std::vector<NoteSpan> spans = spansOf(notes);
    for (NoteSpan& span : spans)
        span.startSeconds = -std::exchange(span.endSeconds, -span.startSeconds);
    return withSpans(std::move(others), spans);
}

} // namespace

Sequence startingAt(Sequence sequence, double seconds) {
    if (seconds == 0)
        return sequence;
    for (Automation& curve : sequence.curves)
        cutBefore(curve, seconds);
    sequence.notes = notesFrom(sequence.notes, seconds);
    return sequence;
}

Sequence mirrored(Sequence sequence, double lengthSeconds) {
    for (Automation& curve : sequence.curves) {
        if (curve.steps())
            continue;
        std::ranges::reverse(curve.points);
        for (Automation::Point& point : curve.points)
            point.seconds = -point.seconds;
        cutBefore(curve, -lengthSeconds);
    }
    sequence.notes = notesFrom(notesBackwards(sequence.notes), -lengthSeconds);
    return sequence;
}

} // namespace spectrail
