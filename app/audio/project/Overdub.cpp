#include "app/audio/project/Overdub.h"

#include "app/midi/NoteSpans.h"
#include "engine/model/KnobScale.h"
#include "engine/motion/HeldKeys.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <iterator>
#include <span>
#include <utility>

namespace spectrail {
namespace {

using Point = Automation::Point;

constexpr double longestRampSeconds = 0.016;
constexpr double returnSeconds = 0.05;
constexpr double travelTolerance = 0.008;

/// The algorithm of Ramer, Douglas and Peucker. A distance is a share of the knob's travel, or of the whole range for
/// the typed values beyond that.
std::vector<Point> thinned(std::span<const Point> points, const Parameter& range) {
    const KnobScale knob(range, 0);
    std::vector<Point> kept{points.front()};
    std::size_t first = 0;
    for (std::vector ends{points.size() - 1}; !ends.empty();) {
        const Point& from = points[first];
        const Point& to = points[ends.back()];
        std::pair<double, std::size_t> farthest{0, 0};
        for (std::size_t index = first + 1; index < ends.back(); ++index) {
            const auto [seconds, value] = points[index];
            const double along = to.seconds > from.seconds ? (seconds - from.seconds) / (to.seconds - from.seconds) : 0;
            const double onLine = std::lerp(from.value, to.value, along);
            farthest = std::max(farthest, {std::max(std::abs(knob.positionOf(onLine) - knob.positionOf(value)),
                                                    std::abs(onLine - value) / (range.max - range.min)),
                                           index});
        }
        if (farthest.first > travelTolerance) {
            ends.push_back(farthest.second);
        } else {
            kept.push_back(to);
            first = ends.back();
            ends.pop_back();
        }
    }
    return kept;
}

/// A voice that gets a lane of its own starts from the one that it has followed so far.
Automation& laneFor(const Automation& trace, std::vector<Automation>& curves) {
    const auto own = std::ranges::find_if(curves, [&](const Automation& curve) { return curve.hasTargetOf(trace); });
    if (own != curves.end())
        return *own;
    const Automation* shared = curveFor(curves, trace.control, trace.voice);
    return curves.emplace_back(Automation{
        trace.control, shared != nullptr ? shared->points : std::vector<Point>{{0, trace.points.front().value}},
        trace.voice});
}

} // namespace

void Trace::add(double seconds, double value) {
    std::vector<Point>& points = curve_.points;
    const Point last = points.back();
    const bool isFirst = points.size() == 1;
    const double halfRamp =
        curve_.steps() ? 0
                       : (isFirst ? longestRampSeconds : std::min(seconds - latestSeconds_, longestRampSeconds)) / 2;
    if (!isFirst && seconds <= latestSeconds_) { // It came within the same audio buffer.
        points.back().value = value;
        return;
    }
    if (seconds - halfRamp > last.seconds)
        points.push_back({seconds - halfRamp, last.value});
    points.push_back({std::max(seconds + halfRamp, last.seconds), value});
    latestSeconds_ = seconds;
}

void Trace::writeInto(std::vector<Automation>& curves, double releasedSeconds) const {
    Automation& lane = laneFor(curve_, curves);
    std::vector<Point> written{curve_.points.back()};
    if (!lane.steps()) {
        written = curve_.points;
        written.front().value = lane.valueAt(written.front().seconds);
        const double end = std::max(releasedSeconds, written.back().seconds);
        const bool returns = lane.points.back().seconds > end;
        if (returns)
            written.push_back({end, written.back().value});
        written = thinned(written, parameterOf(lane.control));
        if (returns)
            written.push_back({end + returnSeconds, lane.valueAt(end + returnSeconds)});
    }
    for (Point& point : written)
        point.seconds = toMicroseconds(point.seconds);
    const double until = lane.steps() ? written.back().seconds : std::max(releasedSeconds, written.back().seconds);
    const auto next =
        lane.points.erase(std::ranges::lower_bound(lane.points, written.front().seconds, {}, &Point::seconds),
                          std::ranges::upper_bound(lane.points, until, {}, &Point::seconds));
    lane.points.insert(next, written.begin(), written.end());
}

void overwriteNotes(std::vector<TimedEvent>& notes, std::vector<TimedEvent> played, double endSeconds) {
    const auto isCovered = [from = played.front().seconds, endSeconds](double seconds) {
        return seconds >= from && seconds <= endSeconds;
    };
    HeldKeys held;
    for (const TimedEvent& each : played)
        held.play(each.event);
    held.changeTo({}, [&](const Event& release) {
        played.push_back({std::max(endSeconds, played.back().seconds), release});
    });

    std::vector<NoteSpan> spans = spansOf(notes);
    const std::vector<NoteSpan> added = spansOf(played);
    std::erase_if(spans, [&](const NoteSpan& span) { return !added.empty() && isCovered(span.startSeconds); });
    spans.insert(spans.end(), added.begin(), added.end());
    std::erase_if(notes, [&](const TimedEvent& former) {
        return isCovered(former.seconds) && std::ranges::any_of(played, [&](const TimedEvent& each) {
                   return each.event.control == former.event.control;
               });
    });
    notes.insert(notes.end(), played.begin(), played.end());
    notes = withSpans(std::move(notes), spans);
}

} // namespace spectrail
