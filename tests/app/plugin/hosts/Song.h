#pragma once

#include <optional>
#include <vector>

namespace spectrail::test {

/// What a host plays into a plug-in beside the sound. Frames count from the activation.
struct Song {
    struct Point {
        int frame = 0;
        double value = 0;
    };
    struct Curve {
        int id = 0;
        std::vector<Point> points;
    };

    std::vector<Curve> curves = {};
    std::vector<Point> notes = {};                 ///< a negative number ends that note
    std::optional<double> tempoBpm = std::nullopt; ///< without one, the host tells of no transport
    double firstBeat = 0;
    bool rolls = true;

    double beatAt(int frame) const { return firstBeat + frame * tempoBpm.value_or(0) / 60 / 48'000; }
};

} // namespace spectrail::test
