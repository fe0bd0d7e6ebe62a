#pragma once

// What a back end must add to TailBackend.h so that the CPU can carry on if its device fails. Only GpuFailover uses it.

#include "engine/tail/GpuEstimate.h"
#include "engine/tail/TailBackend.h"

#include <memory>
#include <string>

namespace spectrail {

/// A processor that can copy its state to main memory piece by piece, so that no hop has to wait for the whole copy.
class GpuProcessor : public GroupProcessor {
public:
    using GroupProcessor::GroupProcessor;

    /// Starts to copy the current state. The result may be read once continueCheckpoint has returned true or
    /// finishCheckpoint has returned, and until a later checkpoint of this processor is complete. `save`, `restore` and
    /// `resetToSilence` cancel an incomplete one.
    virtual std::shared_ptr<const Checkpoint> beginCheckpoint() = 0;

    /// Requests more of it, up to `share` of the whole, and never waits. Returns true once all of it has arrived.
    virtual bool continueCheckpoint(double share) = 0;

    /// Waits for the rest of it.
    virtual void finishCheckpoint() = 0;
};

class GpuBackend : public TailBackend {
public:
    /// Throws std::runtime_error with the cause if it cannot.
    virtual std::unique_ptr<GpuProcessor> makeGpuProcessor(const GroupShape& shape) = 0;

    /// Differs between any two devices, or versions of their libraries, that could compute different samples.
    virtual std::string identity() const = 0;

    std::unique_ptr<GroupProcessor> makeGroupProcessor(const GroupShape& shape) override {
        return makeGpuProcessor(shape);
    }
    double estimatedHopSeconds(const GroupShape& shape, int inverses) const override {
        return estimatedGpuHopSeconds(shape, inverses);
    }
    int estimateRevision() const override { return 0; }
};

} // namespace spectrail
