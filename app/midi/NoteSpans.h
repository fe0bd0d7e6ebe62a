#pragma once

// Notes with a start and an end, as a piano roll has them.

#include "engine/Event.h"

#include <cstdint>
#include <span>
#include <vector>

namespace spectrail {

struct NoteSpan {
    static constexpr double shortestSeconds = 0.001;

    double startSeconds = 0;
    double endSeconds = 0;
    int key = middleC;
    float velocity = 1;
    std::uint8_t channel = Event::noChannel;
};

/// In order of their starts. A release ends the oldest note of its key, and a note without one lasts until the last
/// event.
std::vector<NoteSpan> spansOf(std::span<const TimedEvent> events);

/// `events` with `spans` in the place of their keys. Pedals, wheels and controllers stay.
std::vector<TimedEvent> withSpans(std::vector<TimedEvent> events, std::span<const NoteSpan> spans);

} // namespace spectrail
