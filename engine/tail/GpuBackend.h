#pragma once

// What a back end must add to TailBackend.h so that the CPU can carry on if its device fails. Only GpuFailover uses it.

#include "engine/tail/GroupShape.h"
#include "engine/tail/TailBackend.h"

#include <memory>
#include <string>

namespace spectrail {

/// TailBackend::estimatedHopSeconds for any GPU. It counts the bytes that the kernels and transforms move, and allows
/// four times what a mid-range card should take for them, as the CPU's estimate does for a core. It does not depend on
/// the device, so that a choice can be made before CUDA is started, and is the same on every card.
inline double estimatedGpuHopSeconds(const GroupShape& shape, int inverses) {
    constexpr double memoryBytesPerSecond = 100e9;
    constexpr double busBytesPerSecond = 3e9;
    constexpr double secondsPerCall = 0.4e-3; // launches, and waking up from the wait

    // For both channels and one sample of the size. A transform is taken to cross the memory twice.
    constexpr double transformBytes = 48;
    constexpr double voiceBytes = 14;

    const double memoryBytes = shape.size * (transformBytes * (1.0 + inverses) + voiceBytes * shape.voices);
    const double busBytes = 2.0 * sizeof(float) * shape.hop * (1 + inverses);
    return secondsPerCall / shape.maxHops + memoryBytes / memoryBytesPerSecond + busBytes / busBytesPerSecond;
}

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
