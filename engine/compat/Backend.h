#pragma once

// The back-end interface as releases had it. It derives from the product's, so that the engine can run on a back end
// that was written for a release.

#include "engine/compat/TailVoice.h"
#include "engine/tail/BackendModule.h"
#include "engine/tail/GpuBackend.h"
#include "engine/tail/StretchProcessor.h"

#include <algorithm>
#include <cstdint>
#include <memory>
#include <span>
#include <string>

namespace spectrail {

/// GroupProcessor describes the functions of the same names. The defaults work through `save` and `restore`.
class TailProcessor : public GpuProcessor {
public:
    TailProcessor() : GpuProcessor(GroupShape()) {}
    explicit TailProcessor(const GroupShape& madeFor) : GpuProcessor(madeFor) {}

    /// A processor overrides one of these two, and each converts to the other.
    void setTails(std::span<const TailSettings> tails) override;
    virtual void setVoices(std::span<const TailVoice> voices);

    void readEnergies(std::span<float> energies) override { std::ranges::fill(energies, 0.0F); }
    bool isSilent() const override { return false; }
    void readEnvelopes(int voice, StereoView envelopes) override;
    void writeEnvelopes(int voice, const std::shared_ptr<const StereoBuffer>& envelopes) override;

    virtual bool takeOver(TailProcessor& /*former*/, const StateMap& /*map*/) { return false; }
    virtual void forget() { restore(GroupState(shape_)); }

    /// The engine no longer calls these three.
    virtual void beginSave(GroupState& state) { save(state); }
    virtual bool continueSave(GroupState& /*state*/, double /*share*/) { return true; }
    virtual void finishSave(GroupState& /*state*/) {}

    using NextWindow = StretchProcessor::NextWindow;
    virtual void processWindows(Position start, int hops, const NextWindow& nextWindow,
                                std::span<const StereoView> tails);

    // The product's functions, in terms of the released ones.
    bool moveStateFrom(GroupProcessor& former, const StateMap& map) final;
    void resetToSilence() final { forget(); }
    std::shared_ptr<const Checkpoint> beginCheckpoint() override;
    bool continueCheckpoint(double /*share*/) override { return true; }
    void finishCheckpoint() override {}
};

/// It can stand in for the CPU's back end or for a GPU's.
class Backend : public GpuBackend {
public:
    virtual std::unique_ptr<TailProcessor> makeProcessor(const GroupShape& shape) = 0;

    /// Above 0 if its processors override `setTails`. Otherwise they are wrapped: see Adapter.h.
    virtual int interfaceVersion() const { return 0; }
    /// Whether its processors read TailVoice::extras.
    virtual bool readsExtras() const { return interfaceVersion() > 0; }

    double estimatedHopSeconds(const GroupShape& shape, int /*inverses*/) const override {
        return secondsPerButterfly * shape.size * shape.geometry().sizeLog2 * (shape.voices + 1);
    }
    std::string identity() const override { return description(); }
    std::unique_ptr<GpuProcessor> makeGpuProcessor(const GroupShape& shape) override;

protected:
    static constexpr double secondsPerButterfly = 3e-9;
};

} // namespace spectrail
