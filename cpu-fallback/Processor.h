#pragma once

#include "cpu-fallback/Synthesiser.h"

#include <cstdint>
#include <deque>
#include <memory>
#include <span>
#include <vector>

namespace spectrail::cpu {

/// Computes a call in passes of a few hops. It analyses them first, and then gives each output to one thread. Threads
/// that are left over join in an output's work.
class Processor : public StretchProcessor {
public:
    Processor(const GroupShape& shape, std::shared_ptr<const ShapeTables> tables, WorkerPool& pool);

    static std::uint64_t bytes(const GroupShape& shape, int threads);

    void setTails(std::span<const TailSettings> tails) override;
    void process(Position start, ConstStereoView input, std::span<const StereoView> tails) override;
    void skip(ConstStereoView input, std::span<const StereoView> tails) override;
    void readColumn(std::span<const std::uint8_t> chosen, std::span<float> rows) override;
    void save(GroupState& state) override;
    void restore(const GroupState& state) override;
    void readEnergies(std::span<float> energies) override;
    bool isSilent() const override;
    bool moveStateFrom(GroupProcessor& former, const StateMap& map) override;
    void resetToSilence() override;
    void readEnvelopes(int voice, StereoView envelopes) override;
    void writeEnvelopes(int voice, const std::shared_ptr<const StereoBuffer>& envelopes) override;
    void processWindows(Position start, int hops, const NextWindow& nextWindow,
                        std::span<const StereoView> tails) override;

private:
    struct Output {
        StereoBuffer overlap;
        std::vector<Envelopes*> voices; ///< whose blocks go here
    };

    static int passHopsFor(const GroupShape& shape, int threads);
    int workersFor(int outputs, int hops) const;
    /// `analyse` is called with each pass's offset within the call and its length, both in frames.
    template <class Analyse>
    void computePasses(Position start, int frames, std::span<const StereoView> tails, const Analyse& analyse);

    std::shared_ptr<const ShapeTables> tables_;
    WorkerPool& pool_;
    int passHops_;
    Analyser analyser_;
    std::deque<Envelopes> voices_;
    std::vector<Output> outputs_;
    std::vector<int> busyOutputs_;         ///< of this call
    std::deque<Synthesiser> synthesisers_; ///< by worker
    Floats peaks_;
};

} // namespace spectrail::cpu
