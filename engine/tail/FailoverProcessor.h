#pragma once

#include "engine/tail/FailoverJournal.h"
#include "engine/tail/GpuFailover.h"

#include <atomic>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace spectrail {

/// A group of a GpuFailover: on the CPU, or on the GPU with what it takes to move to the CPU at any moment.
class FailoverProcessor : public GroupProcessor {
public:
    /// Starts on the GPU if `request` is done. Otherwise it starts on the CPU, and moves at the first hop after the
    /// request is done. Without a request it stays on the CPU.
    FailoverProcessor(GpuFailover& owner, const GroupShape& shape, std::shared_ptr<GpuThread::Request> request);
    ~FailoverProcessor() override;

    // Any thread.
    bool isOnGpu() const { return onGpu_; }
    bool wantsGpu() const { return request_ != nullptr; }
    bool awaitsGpu() const { return awaitsGpu_ && refusal().empty(); }
    /// Why the GPU could not build it, or nothing.
    std::string refusal() const { return request_ && request_->isDone ? request_->refusal : std::string(); }

    void setTails(std::span<const TailSettings> voices) override;
    void process(Position start, ConstStereoView input, std::span<const StereoView> tails) override;
    void skip(ConstStereoView input, std::span<const StereoView> tails) override;
    void readColumn(std::span<const std::uint8_t> chosen, std::span<float> rows) override;
    void save(GroupState& state) override;
    void restore(const GroupState& state) override;
    void readEnergies(std::span<float> energies) override;
    bool isSilent() const override { return active().isSilent(); }
    bool moveStateFrom(GroupProcessor& former, const StateMap& map) override;
    void resetToSilence() override;
    void readEnvelopes(int voice, StereoView envelopes) override;
    void writeEnvelopes(int voice, const std::shared_ptr<const StereoBuffer>& envelopes) override;

private:
    GroupProcessor& active() const { return onGpu_ ? gpu() : *cpu_; }
    GpuProcessor& gpu() const { return *request_->processor; }

    void moveToGpuIfReady();
    void restartFrom(GroupState state);

    /// Returns whether the GPU did `work`. If it failed, the CPU has caught up with the journal.
    template <class Work>
    bool tryOnGpu(const Work& work);
    /// Makes `call` on the processor in use, and on the CPU's if the GPU fails in it. Returns whether the GPU did.
    template <class Call>
    bool attempt(const Call& call);

    /// The same for hops, which go into the journal.
    template <class Call>
    void play(ConstStereoView input, std::optional<Position> start, const Call& call);

    void renewCheckpoint(double formerFill);
    void requestCheckpoint(double fill);
    void awaitCheckpoint();

    GpuFailover& owner_;

    /// It owns the GPU's processor, also after a failure, since releasing that may wait for the device.
    const std::shared_ptr<GpuThread::Request> request_;
    std::atomic<bool> awaitsGpu_;
    std::atomic<bool> onGpu_ = false;
    std::unique_ptr<GroupProcessor> cpu_;
    std::vector<TailSettings> voicesForGpu_; ///< those in force, while it waits
    GroupState stateForGpu_;                 ///< allocated beforehand, so that the move only has to copy

    std::unique_ptr<FailoverJournal> journal_;
    std::shared_ptr<const Checkpoint> arriving_; ///< the next checkpoint, or null
    double fillAtRequest_ = 0;
};

} // namespace spectrail
