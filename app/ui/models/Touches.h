#pragma once

#include "app/audio/project/Project.h"

#include <span>
#include <vector>

namespace spectrail::ui {

/// A move of a value that a curve could move.
struct Touch {
    Control control = Control::Pitch;
    VoiceId voice = Automation::everyVoice; ///< as in Automation
    double from = 0;
    double to = 0;
};

/// One for each value of the preset or of a voice that differs. Both must have the same voices.
std::vector<Touch> touchesBetween(const Preset& before, const Preset& after);

Preset withTouches(Preset preset, std::span<const Touch> touches);

/// `sequence` with no points in the touched lanes, so that the engine plays the set values there.
SharedSequence withoutTouchedLanes(const SharedSequence& sequence, std::span<const Touch> touches);

} // namespace spectrail::ui
