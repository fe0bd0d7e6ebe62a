#pragma once

#include "engine/base/Buffers.h"

#include <algorithm>

namespace spectrail {

/// A value as a function of the position: level, then a straight line, then level again.
struct Ramp {
    double from = 0;
    double to = 0;
    Position start = 0;
    Position frames = 0;

    double at(Position position) const {
        if (position >= start + frames)
            return to;
        return from + (to - from) * static_cast<double>(std::max<Position>(position - start, 0)) /
                          static_cast<double>(std::max<Position>(frames, 1));
    }

    void moveTo(double value, Position position, Position length) { *this = {at(position), value, position, length}; }
};

} // namespace spectrail
