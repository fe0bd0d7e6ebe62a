#pragma once

#include <optional>

namespace spectrail::plugin {

/// The host's tempo and place in the song, both in quarter notes.
struct Transport {
    double tempoBpm = 120;
    std::optional<double> beat = std::nullopt; ///< while it rolls
};

} // namespace spectrail::plugin
