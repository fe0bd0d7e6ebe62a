#pragma once

#include "engine/model/Preset.h"

#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace spectrail {

/// A curve: one key of every voice, of one voice, or of the preset, moving along straight lines. The first value holds
/// before the points and the last after them. Switches step.
struct Automation {
    static constexpr double latestSeconds = 1e9; ///< A file of a day, at the slowest speed, still fits.
    static constexpr VoiceId everyVoice = 0;

    struct Point {
        double seconds = 0;
        double value = 0;
        bool operator==(const Point&) const = default;
    };

    Control control = Control::Pitch;
    /// In order of time; two at one time make a step. A curve without points leaves its voices at their set values.
    /// It can be played, but not stored or rendered.
    std::vector<Point> points;
    /// A voice's own curve takes the place of the one for every voice.
    VoiceId voice = everyVoice;

    bool operator==(const Automation&) const = default;

    /// Whether both move the same key of the same voices.
    bool hasTargetOf(const Automation& other) const { return control == other.control && voice == other.voice; }
    bool steps() const;
    double valueAt(double seconds) const;
};

/// Reads "pitch=2:0,4:12". Throws an Error that names the key and the cause.
Automation parseAutomation(std::string_view text);
/// Also reads "2/pitch=2:0,4:12", for the second voice of `preset` alone.
Automation parseAutomation(std::string_view text, const Preset& preset);

/// Text that parseAutomation reads back exactly. A curve of one voice needs the preset that has that voice.
std::string automationText(const Automation& automation);
std::string automationText(const Automation& automation, const Preset& preset);

/// The curve that moves that control of that voice, or of its preset. Null if there is none.
const Automation* curveFor(std::span<const Automation> curves, Control control, VoiceId voice);

/// `set` with the values that the curves have at that time.
Preset withCurveValues(const Preset& set, std::span<const Automation> curves, double seconds);

/// The ids of the voices that hold neither as they are set nor at the start, but that a curve may freeze or close
/// later. A sound that they have captured is a by-product of playing, which the next pass makes again.
std::set<VoiceId> voicesHeldByCurves(const Preset& set, std::span<const Automation> curves);

/// Gives the voice `copy` the curves that `original` has of its own.
void copyCurves(std::vector<Automation>& curves, VoiceId original, VoiceId copy);

/// Whether the curve is that of a voice which `preset` lacks.
bool lacksVoice(const Automation& curve, const Preset& preset);

} // namespace spectrail
