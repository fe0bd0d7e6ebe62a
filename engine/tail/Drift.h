#pragma once

#include "engine/base/Buffers.h"
#include "engine/tail/TailCoefficients.h"

#include <cmath>

namespace spectrail {

/// Turns a drift that has a fraction, or that changes, into TailCoefficients::driftBins.
class Drift {
public:
    struct Step {
        int binsPerHalfBlock = 0;
        bool lasts = false; ///< beyond this hop, so that a back end can take many in one call
    };

    explicit Drift(double binsPerHalfBlock) : speed_(binsPerHalfBlock) {}

    /// For the hop that begins at `start`. When the speed changes, the fraction that has built up is carried over.
    Step stepAt(Position start, double speed, BlockGeometry geometry) {
        const int size = geometry.size();
        if (speed != speed_) {
            const double travelled = binsUntil(start, size);
            carried_ = travelled - std::trunc(travelled);
            since_ = start;
            speed_ = speed;
        }
        if (speed == 0 || (speed == std::trunc(speed) && carried_ == 0 && since_ % (size / 2) == 0))
            return {static_cast<int>(speed), true};
        const double bins = std::trunc(binsUntil(start + geometry.hop(), size)) - std::trunc(binsUntil(start, size));
        return {static_cast<int>(bins) * geometry.hopsPerNoise(), false};
    }

private:
    double binsUntil(Position position, int size) const {
        return carried_ + speed_ * (2.0 * static_cast<double>(position - since_) / size);
    }

    double speed_;
    double carried_ = 0;
    Position since_ = 0;
};

} // namespace spectrail
