#include "app/plugin/clap/ClapNotes.h"

#include <algorithm>
#include <cstdint>

namespace spectrail::plugin::clap {
namespace {

constexpr int wildcard = -1;

bool matches(int wanted, int value) {
    return wanted == wildcard || wanted == value;
}

/// Returns `event` addressed to `key`, which may be Event::everyKey. The channel counts from 0.
Event forKey(Event event, int channel, int key) {
    event.channel = static_cast<std::uint8_t>(channel + 1);
    if (event.control == Control::Tuning)
        event.number = static_cast<std::int8_t>(key);
    else
        event.value = key;
    return event;
}

} // namespace

ClapNotes::ClapNotes() : ids_{} {
    for (auto& ofChannel : ids_)
        ofChannel.fill(wildcard);
}

void ClapNotes::play(const clap_event_header& event, int frame, HostBlock& block) {
    if (event.type == CLAP_EVENT_NOTE_ON) {
        start(reinterpret_cast<const clap_event_note&>(event), frame, block);
    } else if (event.type == CLAP_EVENT_NOTE_OFF || event.type == CLAP_EVENT_NOTE_CHOKE) {
        const auto& note = reinterpret_cast<const clap_event_note&>(event);
        playOnEach({note.note_id, note.port_index, note.channel, note.key},
                   {.control = event.type == CLAP_EVENT_NOTE_OFF ? Control::Key : Control::Choke}, frame, block);
    } else if (event.type == CLAP_EVENT_NOTE_EXPRESSION) {
        const auto& change = reinterpret_cast<const clap_event_note_expression&>(event);
        if (change.expression_id == CLAP_NOTE_EXPRESSION_TUNING)
            playOnEach({change.note_id, change.port_index, change.channel, change.key},
                       {.control = Control::Tuning, .value = change.value}, frame, block);
    }
}

void ClapNotes::start(const clap_event_note& note, int frame, HostBlock& block) {
    constexpr float softest = 1.0F / 127; // in CLAP, a note of velocity 0 begins too
    const int channel = std::max<int>(note.channel, 0);
    if (!matches(note.port_index, 0) || channel >= midiChannels || note.key < 0 || note.key >= Keyboard::keyCount)
        return;
    ids_[channel][note.key] = note.note_id;
    block.playEvent(frame, keyEvent(note.key, std::max(softest, static_cast<float>(note.velocity)), channel + 1));
}

void ClapNotes::playOnEach(const Address& address, const Event& event, int frame, HostBlock& block) const {
    if (!matches(address.port, 0))
        return;
    for (int channel = 0; channel < midiChannels; ++channel) {
        if (!matches(address.channel, channel))
            continue;
        if (address.id == wildcard && address.key == wildcard) {
            block.playEvent(frame, forKey(event, channel, Event::everyKey));
            continue;
        }
        for (int key = 0; key < Keyboard::keyCount; ++key) {
            // A note that began without an id is known by its channel and key alone.
            const bool isNamed = ids_[channel][key] == wildcard && address.channel == channel && address.key == key;
            if (matches(address.key, key) && (matches(address.id, ids_[channel][key]) || isNamed))
                block.playEvent(frame, forKey(event, channel, key));
        }
    }
}

} // namespace spectrail::plugin::clap
