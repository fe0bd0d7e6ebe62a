#pragma once

// Turning a performance into points and notes, and laying those over the ones that are there.

#include "engine/Sequence.h"

#include <cmath>
#include <vector>

namespace spectrail {

/// For the time of a point, so that a file shows no rounding errors.
inline double toMicroseconds(double seconds) {
    return std::round(1e6 * seconds) / 1e6;
}

/// The moves of one control, from when it is touched until it is released.
class Trace {
public:
    /// `voice` is as in Automation. The control has `value` when it is touched.
    Trace(Control control, VoiceId voice, double seconds, double value)
        : curve_{control, {{seconds, value}}, voice}, latestSeconds_(seconds) {}

    /// With a point for each move.
    const Automation& curve() const { return curve_; }

    /// The control jumps to `value`, which becomes a ramp of at most 16 ms around that time.
    void add(double seconds, double value);

    /// Replaces the part of its lane that it covers, or adds that lane. It is thinned to within 1% of the knob's
    /// travel. If the lane has later points, the curve returns to its former course after `releasedSeconds`.
    void writeInto(std::vector<Automation>& curves, double releasedSeconds) const;

private:
    Automation curve_;
    double latestSeconds_;
};

/// `played` takes the place of the notes that begin from its first event until `endSeconds`, and of the moves of a
/// pedal or a wheel in that time if it has any of its own. What it still holds is released at `endSeconds`.
void overwriteNotes(std::vector<TimedEvent>& notes, std::vector<TimedEvent> played, double endSeconds);

} // namespace spectrail
