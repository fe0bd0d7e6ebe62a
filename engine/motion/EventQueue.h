#pragma once

#include "engine/Event.h"

#include <atomic>
#include <cstdint>
#include <span>
#include <vector>

namespace spectrail {

/// Carries events to the audio thread, and hands them out there in order of position.
///
/// Once it is full, an event replaces the latest one for the same control, so the last value is never lost.
class EventQueue {
public:
    static constexpr std::size_t capacity = 2048;

    EventQueue();

    /// Any thread but the audio thread. The events wait until the plan with that serial, or a later one, plays.
    void send(std::span<const Event> events, std::uint64_t planSerial);

    // The audio thread. These never allocate or wait.

    void schedule(const Event& event, Position now);

    /// Takes over what was sent for plans up to `planSerial`. False if a sender is at work: try again next block.
    bool collect(std::uint64_t planSerial, Position now);

    /// Null if there is none.
    const Event* next() const { return first_ < scheduled_.size() ? &scheduled_[first_] : nullptr; }
    void pop() { ++first_; }

private:
    struct Sent {
        Event event;
        std::uint64_t planSerial;
    };

    std::atomic_flag busy_; ///< guards `sent_`; the audio thread only ever tries it
    std::vector<Sent> sent_;

    std::vector<Event> scheduled_;
    std::size_t first_ = 0;
};

} // namespace spectrail
