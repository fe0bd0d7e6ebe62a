#include "engine/motion/SequencePlayer.h"

#include <algorithm>
#include <span>

namespace spectrail {
namespace {

std::span<const TimedEvent> notesOf(const Sequence* sequence) {
    return sequence == nullptr ? std::span<const TimedEvent>() : sequence->notes;
}

} // namespace

void SequencePlayer::adopt(MotionPlan& plan) {
    plan_ = &plan;
    for (const int deck : {0, 1})
        if (const Sequence* sequence = plan.sequences[deck].get(); sequence != notes_[deck].sequence) {
            notes_[deck].sequence = sequence;
            notes_[deck].mustChase = true;
        }
    rereadsCurves_ = true;
    nextDue_ = 0;
}

void SequencePlayer::locate(const Location& location, Position now) {
    jumped_ = jumped_ || location.frame != frameAt(now);
    origin_ = now - location.frame;
    stoppedAt_ = location.frame;
    runs_ = location.runs;
    rereadsCurves_ = true;
    for (NoteCursor& cursor : notes_)
        cursor.mustChase = true;
    nextDue_ = 0;
}

void SequencePlayer::restart(Position origin) {
    for (NoteCursor& cursor : notes_)
        cursor.held = {};
    locate({}, origin);
}

bool SequencePlayer::play(Position now) {
    if (now < nextDue_)
        return false;
    nextDue_ = notDue;
    bool any = false;
    for (const Deck deck : {Deck::A, Deck::B})
        any = playNotes(deck, now) || any;
    for (MotionPlan::Curve& curve : plan_->curves) {
        if (rereadsCurves_ || curve.dueAt <= now)
            any = playCurve(curve, now) || any;
        nextDue_ = std::min(nextDue_, curve.dueAt);
    }
    rereadsCurves_ = jumped_ = false;
    return any;
}

/// A curve is due where a ramp begins, or where a switch steps.
bool SequencePlayer::playCurve(MotionPlan::Curve& curve, Position now) {
    const std::span<const Automation::Point> points = curve.points;
    const auto frameOfPoint = [this](const Automation::Point& point) { return frameOf(point.seconds); };
    const Position frame = frameAt(now);
    const std::size_t next = std::ranges::upper_bound(points, frame, {}, frameOfPoint) - points.begin();
    const Automation::Point& last = points[next == 0 ? 0 : next - 1];

    Ramp ramp{.to = last.value};
    if (next > 0 && next < points.size() && !curve.steps)
        ramp = {last.value, points[next].value, frameOfPoint(last), frameOfPoint(points[next]) - frameOfPoint(last)};
    if (runs_ && ramp.frames > 0)
        ramp.start += origin_;
    else
        ramp = {.to = ramp.at(frame)};
    listener_.followCurve(curve, ramp, jumped_, now);

    // Nothing begins at a switch's first point, or at a ramp's last.
    const std::size_t due = curve.steps ? std::max<std::size_t>(next, 1) : next;
    const bool hasMore = due + (curve.steps ? 0 : 1) < points.size();
    const bool wasDueNow = curve.dueAt == now;
    curve.dueAt = runs_ && hasMore ? origin_ + frameOfPoint(points[due]) : notDue;
    return wasDueNow;
}

bool SequencePlayer::playNotes(Deck deck, Position now) {
    NoteCursor& cursor = notes_[indexOf(deck)];
    if (cursor.mustChase)
        chaseNotes(deck, now);
    cursor.mustChase = false;
    const std::span<const TimedEvent> notes = runs_ ? notesOf(cursor.sequence) : notesOf(nullptr);
    const std::size_t first = cursor.next;
    for (; cursor.next < notes.size(); ++cursor.next) {
        const auto& [seconds, event] = notes[cursor.next];
        if (const Position position = origin_ + frameOf(seconds); position > now) {
            nextDue_ = std::min(nextDue_, position);
            break;
        }
        cursor.held.play(event);
        listener_.playNote(deck, event, now);
    }
    return cursor.next > first;
}

void SequencePlayer::chaseNotes(Deck deck, Position now) {
    NoteCursor& cursor = notes_[indexOf(deck)];
    const std::span<const TimedEvent> notes = runs_ ? notesOf(cursor.sequence) : notesOf(nullptr);
    const auto send = [&](const Event& event) { listener_.playNote(deck, event, now); };
    const auto isPast = [&](const TimedEvent& note) { return frameOf(note.seconds) < frameAt(now); };
    cursor.next = std::ranges::partition_point(notes, isPast) - notes.begin();
    HeldKeys wanted;
    for (const auto& [seconds, event] : notes.first(cursor.next)) {
        if (HeldKeys::isSetup(event))
            send(event);
        wanted.play(event);
    }
    cursor.held.changeTo(wanted, send);
}

} // namespace spectrail
