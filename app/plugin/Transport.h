#pragma once

#include "engine/Event.h"

#include <optional>

namespace spectrail::plugin {

/// The host's tempo and place in the song, both in quarter notes.
struct Transport {
    double tempoBpm = 120;
    std::optional<double> beat = std::nullopt; ///< while it rolls, if the host reports it
    bool rolls = beat.has_value();
    double restsAt = 0;                           ///< while it does not: its place, in any unit
    std::optional<double> seconds = std::nullopt; ///< its place on the time line, if the host reports it
};

/// Infers from the transport why the host moves freeze or gate, since no format says whether the user or automation
/// did. Only the audio thread may call.
class SwitchCause {
public:
    explicit SwitchCause(int sampleRate) : locateFrames_(sampleRate / 4) {}

    void restart(Position now) {
        rolls_ = false;
        locatesUntil_ = now + 1;
    }

    /// `jumps` is true if the beat is not the expected one.
    void follow(const Transport& transport, bool jumps, Position now) {
        if (transport.rolls && !rolls_)
            startedAt_ = now;
        else if (transport.rolls && jumps)
            jumpedAt_ = now;
        else if (!transport.rolls && (rolls_ || transport.restsAt != restsAt_))
            locatesUntil_ = now + locateFrames_; // a host may read its curves at the new place some blocks later
        rolls_ = transport.rolls;
        restsAt_ = transport.restsAt;
    }

    /// Where a loop wraps round, a tail that thaws rings on.
    Cause of(bool turnsOn, Position now) const {
        if (!rolls_)
            return now < locatesUntil_ ? Cause::Locate : Cause::StoppedHost;
        return now == startedAt_ || (now == jumpedAt_ && turnsOn) ? Cause::Locate : Cause::Playback;
    }

private:
    int locateFrames_;
    bool rolls_ = false;
    double restsAt_ = 0;
    Position startedAt_ = -1;
    Position jumpedAt_ = -1;
    Position locatesUntil_ = 0;
};

} // namespace spectrail::plugin
