#pragma once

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

} // namespace spectrail::plugin
