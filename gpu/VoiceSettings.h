#pragma once

#include "gpu/Workspace.h"

#include <memory>
#include <span>
#include <vector>

namespace spectrail::gpu {

/// Keeps the device's copy of a processor's voices up to date, and lays out which slot each of them goes to.
class VoiceSettings {
public:
    VoiceSettings(const GroupShape& shape, Workspace& workspace);

    /// Uploads what has changed. It waits only for a curve.
    void set(std::span<const TailSettings> voices);

    /// Queues a copy of the curves that `former` has on the device for voices that have none here yet. It uses the
    /// workspace's `sources` from `firstSource` on, and uploads all of them.
    void takeCurves(const VoiceSettings& former, std::span<const int> map, int firstSource);

    int slotCount() const { return slots_; }
    int mixCount() const { return mixes_; }
    bool hasPurity() const { return hasPurity_; }
    bool hasKeysOrPurity() const { return hasKeys_ || hasPurity_; }
    int outputOf(int slot) const { return workspace_.slotOutputs[slot]; }
    bool getsBlocks(int output) const { return getsBlocks_[output]; }

private:
    void route(std::span<const TailSettings> voices);
    void uploadCurves(std::span<const TailSettings> voices);

    GroupShape shape_;
    Workspace& workspace_;
    int slots_ = 0;
    int mixes_ = 0;
    bool hasKeys_ = false;
    bool hasPurity_ = false;
    std::vector<bool> getsBlocks_;
    std::vector<std::shared_ptr<const Floats>> curves_; ///< as on the device
};

} // namespace spectrail::gpu
