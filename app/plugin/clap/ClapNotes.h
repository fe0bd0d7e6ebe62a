#pragma once

#include "app/plugin/HostBlock.h"
#include "engine/motion/Keyboard.h"

#include <array>
#include <cstdint>

#include <clap/events.h>

namespace spectrail::plugin::clap {

/// Turns CLAP's note events into those of the keys. An event names its notes by port, channel, key and id, and -1 in
/// any of these matches every value of that one. Only the audio thread may call.
class ClapNotes {
public:
    ClapNotes();

    /// Other kinds of event are ignored.
    void play(const clap_event_header& event, int frame, HostBlock& block);

private:
    static constexpr int midiChannels = 16;

    struct Address {
        std::int32_t id;
        int port;
        int channel; ///< from 0
        int key;
    };

    void start(const clap_event_note& note, int frame, HostBlock& block);
    void playOnEach(const Address& address, const Event& event, int frame, HostBlock& block) const;

    /// The id of each key's latest note, so that the end of an earlier note does not release the key.
    std::array<std::array<std::int32_t, Keyboard::keyCount>, midiChannels> ids_;
};

} // namespace spectrail::plugin::clap
