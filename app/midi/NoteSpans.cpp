#include "app/midi/NoteSpans.h"

#include <algorithm>
#include <cstddef>
#include <utility>

namespace spectrail {

std::vector<NoteSpan> spansOf(std::span<const TimedEvent> events) {
    std::vector<NoteSpan> spans;
    std::vector<std::size_t> held; // oldest first
    for (const TimedEvent& each : events) {
        const Event& event = each.event;
        const bool isKey = event.control == Control::Key;
        if (isKey && event.velocity > 0) {
            held.push_back(spans.size());
            spans.push_back(
                {each.seconds, events.back().seconds, static_cast<int>(event.value), event.velocity, event.channel});
        } else if (isKey || event.control == Control::AllKeysUp) {
            const bool endsAll = !isKey || event.value == Event::everyKey;
            bool found = false;
            std::erase_if(held, [&](std::size_t index) {
                NoteSpan& span = spans[index];
                if (span.channel != event.channel || !(endsAll || (!found && span.key == event.value)))
                    return false;
                span.endSeconds = each.seconds;
                return found = true;
            });
        }
    }
    return spans;
}

std::vector<TimedEvent> withSpans(std::vector<TimedEvent> events, std::span<const NoteSpan> spans) {
    std::erase_if(events, [](const TimedEvent& each) {
        return each.event.control == Control::Key || each.event.control == Control::AllKeysUp;
    });
    for (const NoteSpan& span : spans) {
        events.push_back({span.startSeconds, keyEvent(span.key, span.velocity, span.channel)});
        events.push_back({std::max(span.endSeconds, span.startSeconds + NoteSpan::shortestSeconds),
                          keyEvent(span.key, 0, span.channel)});
    }
    // A key that is struck again is released first.
    std::ranges::stable_sort(events, {},
                             [](const TimedEvent& each) { return std::pair(each.seconds, each.event.velocity > 0); });
    return events;
}

} // namespace spectrail
