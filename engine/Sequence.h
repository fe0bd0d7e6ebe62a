#pragma once

#include "engine/Event.h"
#include "engine/model/Automation.h"

#include <algorithm>
#include <optional>
#include <vector>

namespace spectrail {

/// The curves and notes that one deck plays. Their times count from the engine's first sample, until Engine::locate
/// says otherwise. While a curve moves a control, the control's set value is not heard.
struct Sequence {
    std::vector<Automation> curves = {}; ///< at most one for each target
    std::vector<TimedEvent> notes = {};  ///< Control::Key and the controls after it, in order of time

    bool operator==(const Sequence&) const = default;

    bool isEmpty() const { return curves.empty() && notes.empty(); }

    /// The time of the last point or note, or 0.
    double endSeconds() const {
        double seconds = notes.empty() ? 0 : notes.back().seconds;
        for (const Automation& curve : curves)
            seconds = std::max(seconds, curve.points.back().seconds);
        return seconds;
    }
};

/// A place in the sequences of both decks.
struct Location {
    Position frame = 0;
    /// If not, the curves keep the values that they have there, and no note of a sequence sounds.
    bool runs = true;
    /// With a value, periodic modulators take the phase that they have so many frames into a render.
    std::optional<Position> modulatorFrames = {};
};

} // namespace spectrail
