#pragma once

#include "cpu-fallback/PrunedInverse.h"
#include "cpu-fallback/RealTransform.h"
#include "engine/base/WorkerPool.h"

#include <optional>

namespace spectrail::cpu {

/// What follows from rate, size and hop alone.
struct Tables {
    explicit Tables(const GroupShape& shape);

    RealTransform transform;
    std::optional<PrunedInverse> pruned; ///< takes the place of transform.invert, where it pays
    Floats analysis;
    Floats synthesis;
    Floats blend;
    std::vector<RowBins> rowBins;
};

/// Analyses all hops of a call first, and then gives each voice to one thread for all of them, so that its envelopes
/// stay in that core's cache. A voice's samples never depend on which thread that is.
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

private:
    struct VoiceState {
        TailVoice settings;
        StereoBuffer envelope; ///< padded
        StereoBuffer overlap;
        bool asleep = true; ///< its envelopes are all zero
    };

    /// One thread's scratch.
    struct Seat {
        StereoBuffer spectra;
        Floats samples;
        StereoBuffer moved; ///< padded magnitudes after transpose and shift
    };

    void remember(ConstStereoView input);
    void analyse(int hop, int hops, int channel, Seat& seat);
    void advance(VoiceState& voice, Position end, ConstStereoView magnitudes, Seat& seat) const;
    void synthesise(VoiceState& voice, Position end, StereoView finished, Seat& seat) const;

    GroupShape shape_;
    BlockGeometry geometry_;
    std::shared_ptr<const Tables> tables_;
    WorkerPool& pool_;

    StereoBuffer history_; ///< a ring whose length is a multiple of the hop
    int historyEnd_ = 0;
    Position silentFrames_;                ///< of the newest input
    std::vector<StereoBuffer> magnitudes_; ///< padded, by hop of this call
    std::vector<std::uint8_t> silentBlock_;
    std::vector<VoiceState> voices_;
    std::vector<Seat> seats_;
};

} // namespace spectrail::cpu
