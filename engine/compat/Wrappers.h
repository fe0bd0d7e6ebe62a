#pragma once

// The product's back ends and processors behind the released interface, for the released functions that return one.

#include "engine/compat/Backend.h"

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <utility>

namespace spectrail::compat {

class WrappedProcessor : public TailProcessor {
public:
    explicit WrappedProcessor(std::unique_ptr<GroupProcessor> inner)
        : TailProcessor(inner->shape()), inner_(std::move(inner)) {}

    bool takeOver(TailProcessor& former, const StateMap& map) override {
        auto* other = dynamic_cast<WrappedProcessor*>(&former);
        return other != nullptr && inner_->moveStateFrom(*other->inner_, map);
    }

    void processWindows(Position start, int hops, const NextWindow& next, std::span<const StereoView> tails) override {
        if (auto* stretching = dynamic_cast<StretchProcessor*>(inner_.get()))
            stretching->processWindows(start, hops, next, tails);
        else
            TailProcessor::processWindows(start, hops, next, tails);
    }

    // clang-format off
    void setTails(std::span<const TailSettings> tails) override { inner_->setTails(tails); }
    void process(Position start, ConstStereoView input, std::span<const StereoView> tails) override { inner_->process(start, input, tails); }
    void skip(ConstStereoView input, std::span<const StereoView> tails) override { inner_->skip(input, tails); }
    bool isSilent() const override { return inner_->isSilent(); }
    void readColumn(std::span<const std::uint8_t> chosen, std::span<float> rows) override { inner_->readColumn(chosen, rows); }
    void readEnergies(std::span<float> energies) override { inner_->readEnergies(energies); }
    void readEnvelopes(int voice, StereoView envelopes) override { inner_->readEnvelopes(voice, envelopes); }
    void writeEnvelopes(int voice, const std::shared_ptr<const StereoBuffer>& envelopes) override { inner_->writeEnvelopes(voice, envelopes); }
    void save(GroupState& state) override { inner_->save(state); }
    void restore(const GroupState& state) override { inner_->restore(state); }
    void forget() override { inner_->resetToSilence(); }
    // clang-format on

private:
    std::unique_ptr<GroupProcessor> inner_;
};

/// The engine gets the inner back end's own processors from it, and only `makeProcessor` wraps them.
class WrappedBackend : public Backend {
public:
    /// `inner` must outlive it.
    explicit WrappedBackend(TailBackend& inner) : inner_(inner), gpu_(dynamic_cast<GpuBackend*>(&inner)) {}
    explicit WrappedBackend(std::unique_ptr<TailBackend> inner) : WrappedBackend(*inner) { owned_ = std::move(inner); }

    // clang-format off
    std::unique_ptr<TailProcessor> makeProcessor(const GroupShape& shape) override { return std::make_unique<WrappedProcessor>(inner_.makeGroupProcessor(shape)); }
    std::unique_ptr<GroupProcessor> makeGroupProcessor(const GroupShape& shape) override { return inner_.makeGroupProcessor(shape); }
    std::unique_ptr<GpuProcessor> makeGpuProcessor(const GroupShape& shape) override { return gpu_ != nullptr ? gpu_->makeGpuProcessor(shape) : makeProcessor(shape); }
    std::string description() const override { return inner_.description(); }
    std::string identity() const override { return gpu_ != nullptr ? gpu_->identity() : description(); }
    std::uint64_t hostBytes(const GroupShape& shape) const override { return inner_.hostBytes(shape); }
    double estimatedHopSeconds(const GroupShape& shape, int inverses) const override { return inner_.estimatedHopSeconds(shape, inverses); }
    int estimateRevision() const override { return inner_.estimateRevision(); }
    int interfaceVersion() const override { return backendInterfaceVersion; }
    // clang-format on

protected:
    TailBackend& wrapped() const { return inner_; }

private:
    TailBackend& inner_;
    GpuBackend* gpu_;
    std::unique_ptr<TailBackend> owned_;
};

inline std::unique_ptr<Backend> wrap(std::unique_ptr<TailBackend> backend) {
    return std::make_unique<WrappedBackend>(std::move(backend));
}

} // namespace spectrail::compat
