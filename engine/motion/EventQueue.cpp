#include "engine/motion/EventQueue.h"

#include "engine/base/Assert.h"
#include "engine/base/Threads.h"

#include <algorithm>
#include <functional>
#include <memory>
#include <thread>

namespace spectrail {
namespace {

/// Removes the latest entry for the same control, if there is one.
template <class Entry, class EventOf>
void dropFormer(std::vector<Entry>& entries, const Event& event, EventOf eventOf) {
    const auto sameControl = [&](const Event& other) {
        return other.control == event.control && other.deck == event.deck && other.voice == event.voice &&
               other.recipient == event.recipient && other.unpins == event.unpins && other.channel == event.channel &&
               other.number == event.number &&
               ((event.control != Control::Key && event.control != Control::Choke) || other.value == event.value);
    };
    if (const auto same = std::ranges::find_if(entries.rbegin(), entries.rend(), sameControl, eventOf);
        same != entries.rend())
        entries.erase(same.base() - 1);
}

} // namespace

EventQueue::EventQueue() {
    sent_.reserve(capacity);
    scheduled_.reserve(2 * capacity); // the upper half is for controls that have no event to replace
}

void EventQueue::send(std::span<const Event> events, std::uint64_t planSerial) {
    SPECTRAIL_ASSERT(!isAudioThread());
    while (busy_.test_and_set(std::memory_order_acquire))
        std::this_thread::yield();
    const std::unique_ptr<std::atomic_flag, void (*)(std::atomic_flag*)> release(
        &busy_, [](std::atomic_flag* flag) { flag->clear(std::memory_order_release); });

    for (const Event& event : events) {
        if (sent_.size() >= capacity)
            dropFormer(sent_, event, &Sent::event);
        sent_.push_back({event, planSerial});
    }
}

void EventQueue::schedule(const Event& event, Position now) {
    scheduled_.erase(scheduled_.begin(), scheduled_.begin() + static_cast<std::ptrdiff_t>(first_));
    first_ = 0;
    if (scheduled_.size() >= capacity)
        dropFormer(scheduled_, event, std::identity{});
    if (scheduled_.size() == scheduled_.capacity())
        return;
    Event placed = event;
    placed.position = std::max(event.position, now);
    scheduled_.insert(std::ranges::upper_bound(scheduled_, placed.position, {}, &Event::position), placed);
}

bool EventQueue::collect(std::uint64_t planSerial, Position now) {
    if (busy_.test_and_set(std::memory_order_acquire))
        return false;
    auto sent = sent_.begin();
    for (; sent != sent_.end() && sent->planSerial <= planSerial && scheduled_.size() - first_ < capacity; ++sent)
        schedule(sent->event, now);
    sent_.erase(sent_.begin(), sent);
    busy_.clear(std::memory_order_release);
    return true;
}

} // namespace spectrail
