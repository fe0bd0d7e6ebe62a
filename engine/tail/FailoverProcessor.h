#pragma once

#include "engine/tail/FailoverBackend.h"
#include "engine/tail/FailoverJournal.h"

#include <atomic>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>

namespace spectrail {

/// A group of a FailoverBackend: on the CPU, or on the GPU with what it takes to move to the CPU at any moment.
class FailoverProcessor : public TailProcessor {
public:
    /// Starts on `gpu`, or on the CPU if that is null.
    FailoverProcessor(FailoverBackend& owner, const GroupShape& shape, Backend* gpu);
    ~FailoverProcessor() override;

    /// Any thread.
    bool isOnGpu() const { return onGpu_; }

    void setTails(std::span<const TailSettings> voices) override;
    void process(Position start, ConstStereoView input, std::span<const StereoView> tails) override;
    void skip(ConstStereoView input, std::span<const StereoView> tails) override;
    void readColumn(std::span<const std::uint8_t> chosen, std::span<float> rows) override;
    void save(GroupState& state) override;
    void restore(const GroupState& state) override;
    void readEnergies(std::span<float> energies) override;
    bool isSilent() const override { return active().isSilent(); }
    bool takeOver(TailProcessor& former, const StateMap& map) override;
    void forget() override;
    void readEnvelopes(int voice, StereoView envelopes) override;
    void writeEnvelopes(int voice, const std::shared_ptr<const StereoBuffer>& envelopes) override;

private:
    TailProcessor& active() const { return onGpu_ ? *gpu_ : *cpu_; }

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
    void beginCheckpoint(double fill);
    void finishCheckpoint();

    FailoverBackend& owner_;

    std::atomic<bool> onGpu_;
    std::unique_ptr<TailProcessor> cpu_;
    std::unique_ptr<TailProcessor> gpu_; ///< kept after a failure, since releasing it may wait for the device

    std::unique_ptr<FailoverJournal> journal_;
    GroupState arriving_; ///< the next checkpoint: a failure halfway must leave the last good one alone
    bool saving_ = false;
    double fillAtSave_ = 0;
};

} // namespace spectrail
