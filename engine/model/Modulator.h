#pragma once

#include "engine/model/Control.h"

#include <cstdint>

namespace spectrail {

inline constexpr int maxModulators = 8;

/// Adds `depth` times its source to one parameter. ModulatorTable.h gives keys and ranges.
struct Modulator {
    enum class Source : std::uint8_t { Sine, Triangle, Saw, Square, Random, Envelope, Key, Macro1 };

    Source source = Source::Sine;
    /// A key of the preset is moved for all voices, whichever of them holds the modulator.
    Control target = Control::TailLevel;
    double depth = 0; ///< in the target's unit, or in octaves where Parameter::movesInOctaves

    double rateHz = 1;
    double beats = 0; ///< the period; 0 leaves it to the rate
    double phase = 0; ///< in periods
    double thresholdDb = -50;
    double attackMs = 5;
    double releaseMs = 250;
    double glideMs = 0;

    /// Counted from 0.
    static constexpr Source macroSource(int macro) {
        return static_cast<Source>(static_cast<int>(Source::Macro1) + macro);
    }

    /// The macro that is its source, counted from 0, or a negative number.
    int macro() const { return static_cast<int>(source) - static_cast<int>(Source::Macro1); }

    bool isPeriodic() const { return source <= Source::Random; }

    bool operator==(const Modulator&) const = default;
};

} // namespace spectrail
