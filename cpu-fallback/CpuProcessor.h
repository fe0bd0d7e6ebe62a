#pragma once

#include "cpu-fallback/Analyser.h"
#include "cpu-fallback/CpuVoice.h"
#include "engine/base/WorkerPool.h"

#include <array>
#include <cstdint>
#include <deque>
#include <memory>
#include <span>
#include <vector>

namespace spectrail::cpu {

/// Analyses all hops of a call first, and then gives each output to one thread for all of them. Threads that are left
/// over share an output's tiles. Voices are always added in the same order, so the samples never depend on the threads.
class CpuProcessor : public TailProcessor {
public:
    CpuProcessor(const GroupShape& shape, std::shared_ptr<const Tables> tables, WorkerPool& pool);

    static std::uint64_t bytes(const GroupShape& shape, int threads);

    void setVoices(std::span<const TailVoice> voices) override;
    void process(Position start, ConstStereoView input, std::span<const StereoView> tails) override;
    void skip(ConstStereoView input, std::span<const StereoView> tails) override;
    void readColumn(std::span<const std::uint8_t> chosen, std::span<float> rows) override;
    void save(GroupState& state) override;
    void restore(const GroupState& state) override;
    void readEnergies(std::span<float> energies) override;
    bool isSilent() const override;
    bool takeOver(TailProcessor& former, const StateMap& map) override;
    bool forget() override;

private:
    struct Output {
        StereoBuffer overlap;
        std::vector<CpuVoice*> voices; ///< whose blocks go here
        std::vector<CpuVoice*> awake;  ///< those of them that sound in the present hop
    };

    template <class Work>
    void forEachTile(int voices, const Work& work) const;
    void computeHop(Output& output, Position end, int hop, StereoView finished, Workspace& workspace) const;
    void sumSpectra(std::span<CpuVoice* const> voices, const std::array<SplitBins, 2>& spectra, int bins) const;
    void overlap(Output& output, int channel, const float* samples, int period, Position end, float* finished) const;

    GroupShape shape_;
    BlockGeometry geometry_;
    std::shared_ptr<const Tables> tables_;
    WorkerPool& pool_;

    Analyser analyser_;
    std::deque<CpuVoice> voices_;
    std::vector<Output> outputs_;
    std::vector<int> busyOutputs_;          ///< of this call
    std::vector<PrunedInverse::Taps> taps_; ///< by hop of this call
    std::vector<Workspace> workspaces_;     ///< by seat
};

} // namespace spectrail::cpu
