#pragma once

#include "app/plugin/Transport.h"

#include <optional>

#include <lv2/atom/forge.h>

namespace spectrail::plugin::lv2 {

/// Counts quarter notes from a host's time:Position events, which come only when something changes. Those give a bar
/// and the present metre, and not the earlier ones, so it carries its count over each change of metre that it plays.
class Lv2Transport {
public:
    Lv2Transport(LV2_URID_Map& map, double sampleRate);

    // The audio thread.

    /// Returns false if the event is not a position.
    bool read(const LV2_Atom& event);
    void advance(int frames);
    Transport now() const;

private:
    struct Metre {
        double beatsPerBar = 4;
        double beatUnit = 4;
        bool operator==(const Metre&) const = default;
    };

    struct Keys {
        LV2_URID position, frame, speed, bar, barBeat, beatsPerBar, beatUnit, beatsPerMinute, ardoursScale;
    };

    /// Ardour's tempo counts the note value of its tempo map, and does not name it. So that value is measured, from how
    /// far the song moves between positions.
    struct Pulse {
        double quarters = 1;       ///< its length
        double perMinute = 120;    ///< the tempo as the host gives it
        double sinceMeasured = 0;  ///< pulses counted since the length was last measured
        double comparedPulses = 0; ///< these two cover the same stretches of the song
        double comparedQuarters = 0;
    };

    struct Place {
        double frame = 0;
        double bar = 0;
        double barBeat = 0;
    };

    double tempoBpm() const { return pulse_.perMinute * pulse_.quarters; }
    void measurePulse(const Place& place, double formerPerMinute);
    std::optional<double> numberIn(const LV2_Atom_Object& position, LV2_URID key) const;

    LV2_Atom_Forge types_{};
    Keys keys_;
    double sampleRate_;

    double frame_ = 0;
    double speed_ = 0;
    bool knowsFrame_ = false;
    Pulse pulse_;
    Place place_; ///< of the latest position
    std::optional<double> beat_;
    Metre metre_;
    double firstBarOfMetre_ = 0;
    double carriedBeats_ = 0; ///< by which the bars before that were longer than they would be in this metre
};

} // namespace spectrail::plugin::lv2
