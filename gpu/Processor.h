#pragma once

#include "engine/tail/GpuBackend.h"
#include "gpu/Snapshot.h"
#include "gpu/VoiceSettings.h"
#include "gpu/WorkspacePool.h"

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

namespace spectrail::gpu {

/// One group on the device, in a borrowed workspace. A batch of hops is one upload, the work that Pipeline queues, and
/// one wait, whatever the number of voices.
class Processor : public GpuProcessor {
public:
    Processor(const GroupShape& shape, const std::shared_ptr<WorkspacePool>& pool);

    /// What a live group takes where memory is plentiful: a pair of workspaces with room.
    static std::uint64_t deviceBytes(const GroupShape& shape);
    static std::uint64_t pinnedBytes(const GroupShape& shape);

    void setTails(std::span<const TailSettings> voices) override;
    void process(Position start, ConstStereoView input, std::span<const StereoView> tails) override;
    void skip(ConstStereoView input, std::span<const StereoView> tails) override;
    void readColumn(std::span<const std::uint8_t> chosen, std::span<float> rows) override;
    void save(GroupState& state) override;
    void restore(const GroupState& state) override;
    void readEnergies(std::span<float> energies) override;
    bool isSilent() const override { return silent_; }
    bool moveStateFrom(GroupProcessor& former, const StateMap& map) override;
    void resetToSilence() override;
    std::shared_ptr<const Checkpoint> beginCheckpoint() override;
    bool continueCheckpoint(double share) override;
    void finishCheckpoint() override;
    void readEnvelopes(int voice, StereoView envelopes) override;
    void writeEnvelopes(int voice, const std::shared_ptr<const StereoBuffer>& envelopes) override;

private:
    bool staysSilentThrough(ConstStereoView input, std::span<const StereoView> tails) const;
    void appendToHistory(ConstStereoView input);
    void computeBatch(Position start, int hops);
    template <class Chosen>
    void releaseOverlaps(std::span<const StereoView> tails, const Chosen& chosen);
    void readOut(const KernelArguments& kernel, std::span<float> values) const;
    StereoView staged(int row, int frames) const;

    int device_;
    WorkspacePool::Lease workspace_;
    const Stream& stream_;
    VoiceSettings settings_;
    Snapshot snapshot_;

    int historyEnd_ = 0;
    Position silentFrames_;     ///< of the newest input
    bool silent_ = true;        ///< the last window of input, the envelopes and the overlaps are all zero
    std::vector<bool> ringing_; ///< by output: its overlap may not be zero
};

} // namespace spectrail::gpu
