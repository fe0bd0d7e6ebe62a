#pragma once

#include "app/audio/stretch/Stretch.h"
#include "engine/Event.h"
#include "engine/model/Automation.h"
#include "engine/model/Preset.h"

#include <vector>

namespace spectrail {

/// A preset with its automation, notes and stretch: all that decides what a render makes of its input.
struct Performance {
    Preset preset;                           ///< as withOwnModulators returns it
    std::vector<Automation> automation = {}; ///< one curve a control at most
    std::vector<TimedEvent> notes = {};      ///< what the keys play, in order of time
    Stretch stretch = {};

    /// Returns the control's automation, or null if it has none.
    const Automation* curveOf(Control control) const;

    /// The time of the last point of any curve, or of the last note, or 0.
    double lastPointSeconds() const;

    /// Returns the preset with the values that the automation has at that time.
    Preset presetAt(double seconds) const;
};

/// The range of values that a control can have during a render.
struct Reach {
    double least = 0;
    double most = 0;

    bool moves() const { return least < most; }

    /// These two are for a control that is a switch.
    bool isAlwaysOn() const { return least >= 0.5; }
    bool canBeOn() const { return most >= 0.5; }
};

enum class During {
    WholeRender,
    LastStretch, ///< once the input and the curves have ended
};

/// `voice` is an index into the preset's voices.
Reach reachOf(const Performance& performance, int voice, Control control, During during = During::WholeRender);

/// Whether any voice has a purity above 0 at any time.
bool hasPurity(const Performance& performance);
/// Whether any echo or tail can be heard at any time.
bool hasReverb(const Performance& performance);

} // namespace spectrail
