#pragma once

#include "engine/model/Control.h"

#include <string>
#include <string_view>
#include <vector>

namespace spectrail {

/// One key of every voice, or of the preset, moving along straight lines. The first value holds before the points and
/// the last after them. Switches step.
struct Automation {
    struct Point {
        double seconds = 0;
        double value = 0;
        bool operator==(const Point&) const = default;
    };

    Control control = Control::Pitch;
    std::vector<Point> points; ///< at least one, in order of time; two at one time make a step

    bool operator==(const Automation&) const = default;
};

/// Reads "pitch=2:0,4:12". Throws an Error that names the key and the cause.
Automation parseAutomation(std::string_view text);

/// Text that parseAutomation reads back exactly.
std::string automationText(const Automation& automation);

} // namespace spectrail
