#include "engine/motion/EventQueue.h"

#include "engine/base/Assert.h"
#include "engine/base/Threads.h"

#include <algorithm>
#include <memory>
#include <thread>

namespace spectrail {
namespace {

bool sameControl(const Event& a, const Event& b) {
    return a.control == b.control && a.deck == b.deck && a.voice == b.voice && a.recipient == b.recipient &&
           a.unpins == b.unpins;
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
        if (sent_.size() >= capacity) {
            const auto same = std::find_if(sent_.rbegin(), sent_.rend(),
                                           [&](const Sent& sent) { return sameControl(sent.event, event); });
            if (same != sent_.rend())
                sent_.erase(same.base() - 1);
        }
        sent_.push_back({event, planSerial});
    }
}

void EventQueue::schedule(const Event& event, Position now) {
    scheduled_.erase(scheduled_.begin(), scheduled_.begin() + static_cast<std::ptrdiff_t>(first_));
    first_ = 0;
    if (scheduled_.size() >= capacity) {
        const auto same = std::find_if(scheduled_.rbegin(), scheduled_.rend(),
                                       [&](const Event& other) { return sameControl(other, event); });
        if (same != scheduled_.rend())
            scheduled_.erase(same.base() - 1);
        else if (scheduled_.size() == scheduled_.capacity())
            return;
    }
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
