#pragma once

#include "cpu-fallback/CpuTailBackend.h"

#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <thread>

namespace spectrail::test {

/// The CPU's back end, with a look at what the engine asks of it.
class RelayBackend : public TailBackend {
public:
    explicit RelayBackend(WorkerPool& pool) : inner_(cpu::makeTailBackend(pool)) {}

    /// Runs on a group's thread, before each call of `process`.
    std::function<void(const GroupShape&, std::span<const StereoView> tails)> beforeHops;
    std::atomic<int> processors = 0;
    mutable std::atomic<int> estimates = 0; ///< each plan asks for some

    std::string description() const override { return inner_->description(); }
    std::uint64_t hostBytes(const GroupShape& shape) const override { return inner_->hostBytes(shape); }
    double estimatedHopSeconds(const GroupShape& shape, int inverses) const override {
        ++estimates;
        return inner_->estimatedHopSeconds(shape, inverses);
    }
    int estimateRevision() const override { return 0; }
    std::unique_ptr<GroupProcessor> makeGroupProcessor(const GroupShape& shape) override {
        ++processors;
        return std::make_unique<Relay>(*this, shape);
    }

private:
    struct Relay : GroupProcessor {
        Relay(RelayBackend& parent, const GroupShape& shape)
            : GroupProcessor(shape), owner(parent), inner(parent.inner_->makeGroupProcessor(shape)) {}

        void process(Position start, ConstStereoView input, std::span<const StereoView> tails) override {
            if (owner.beforeHops)
                owner.beforeHops(shape_, tails);
            inner->process(start, input, tails);
        }
        void setTails(std::span<const TailSettings> tails) override { inner->setTails(tails); }
        void skip(ConstStereoView input, std::span<const StereoView> tails) override { inner->skip(input, tails); }
        void readColumn(std::span<const std::uint8_t> chosen, std::span<float> rows) override {
            inner->readColumn(chosen, rows);
        }
        void readEnergies(std::span<float> energies) override { inner->readEnergies(energies); }
        bool isSilent() const override { return inner->isSilent(); }
        void save(GroupState& state) override { inner->save(state); }
        void restore(const GroupState& state) override { inner->restore(state); }
        void readEnvelopes(int voice, StereoView envelopes) override { inner->readEnvelopes(voice, envelopes); }
        void writeEnvelopes(int voice, const std::shared_ptr<const StereoBuffer>& envelopes) override {
            inner->writeEnvelopes(voice, envelopes);
        }
        void resetToSilence() override { inner->resetToSilence(); }
        bool moveStateFrom(GroupProcessor& former, const StateMap& map) override {
            return inner->moveStateFrom(*dynamic_cast<Relay&>(former).inner, map);
        }

        RelayBackend& owner;
        std::unique_ptr<GroupProcessor> inner;
    };

    std::unique_ptr<TailBackend> inner_;
};

/// Stalls the groups of one size while it is shut, as an overloaded machine would, but on cue.
struct StallingBackend : RelayBackend {
    StallingBackend(WorkerPool& pool, int size) : RelayBackend(pool) {
        beforeHops = [this, size](const GroupShape& shape, std::span<const StereoView> tails) {
            for (; shape.size == size && !open; std::this_thread::sleep_for(std::chrono::milliseconds(1)))
                stalledASum = stalledASum || (shape.sums > 0 && tails.back().frames > 0);
        };
    }

    std::atomic<bool> open = true;
    std::atomic<bool> stalledASum = false;
};

} // namespace spectrail::test
