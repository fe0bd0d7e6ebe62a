#pragma once

#include "engine/base/Buffers.h"

#include <cmath>

namespace spectrail {

/// Turns a drift that has a fraction, or that changes, into whole bins a hop.
class Drift {
public:
    explicit Drift(double binsPerHalfBlock) : speed_(binsPerHalfBlock) {}

    /// From `position` on. The fraction of a bin that has built up is carried over.
    void set(double binsPerHalfBlock, Position position, int size) {
        if (binsPerHalfBlock == speed_)
            return;
        const double travelled = binsUntil(position, size);
        carried_ = travelled - std::trunc(travelled);
        since_ = position;
        speed_ = binsPerHalfBlock;
    }

    /// Whether BlockGeometry::driftAt gives the same steps, so that a back end can take many hops in one call.
    bool isWhole(int size) const {
        return speed_ == 0 || (speed_ == std::trunc(speed_) && carried_ == 0 && since_ % (size / 2) == 0);
    }

    int binsBetween(Position start, Position end, int size) const {
        return static_cast<int>(std::trunc(binsUntil(end, size)) - std::trunc(binsUntil(start, size)));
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
