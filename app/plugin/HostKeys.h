#pragma once

#include "app/plugin/Transport.h"
#include "engine/Event.h"

#include <array>
#include <cstddef>
#include <span>

namespace spectrail::plugin {

/// Holds a host's events for the keys until a block can play them, and releases the pedal and the wheel when the
/// transport stops or jumps, which hosts leave to the plug-in. Only the audio thread may call.
class HostKeys {
public:
    /// Discards the pending events and the transport. Any thread may call it between blocks.
    void restart(double sampleRate);

    void add(const Event& event);
    void follow(const Transport& transport);
    void advance(int frames) { elapsedSeconds_ += frames / sampleRate_; }

    /// The pending events, which stay valid until the next one is added.
    std::span<const Event> take();

private:
    bool hasJumpedTo(const Transport& transport) const;

    double sampleRate_ = 1;
    Transport former_;
    double elapsedSeconds_ = 0; ///< since `former_`
    std::array<Event, 512> pending_;
    std::size_t pendingCount_ = 0;
};

} // namespace spectrail::plugin
