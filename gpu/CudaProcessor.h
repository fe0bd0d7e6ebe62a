#pragma once

#include "engine/tail/Backend.h"
#include "gpu/Kernels.h"

namespace spectrail::gpu {

/// One group on the device, with a stream of its own. A batch is one upload, three kernels around two transforms, and
/// one download, whatever the number of voices and hops. Every call leaves the stream idle.
class CudaProcessor : public TailProcessor {
public:
    explicit CudaProcessor(const GroupShape& shape);

    /// With a guess for cuFFT's work area, which is known only after planning.
    static std::uint64_t deviceBytes(const GroupShape& shape);
    static std::uint64_t pinnedBytes(const GroupShape& shape);

    void setVoices(std::span<const TailVoice> voices) override;
    void process(Position start, ConstStereoView input, std::span<const StereoView> tails) override;
    void skip(ConstStereoView input, std::span<const StereoView> tails) override;
    void readColumn(std::span<const std::uint8_t> chosen, std::span<float> rows) override;
    void save(GroupState& state) override;
    void restore(const GroupState& state) override;

private:
    /// A plan's batch is fixed, so there is a pair for 1, 2, 4 and so on hops.
    struct Plans {
        FftPlan forward;
        FftPlan inverse;
    };

    void plan();
    template <class Values>
    auto constant(const Values& values) -> DeviceArray<typename Values::value_type>;
    void remember(ConstStereoView input);
    void queueBatch(Position start, int hops);
    void fetch(const DeviceArray<float>& source, std::size_t count);
    StereoView staged(int voice, int frames) const;

    GroupShape shape_;
    std::size_t voices_;
    std::size_t bins_;
    int historyFrames_;
    int historyEnd_ = 0;
    std::vector<TailVoice> uploaded_;
    std::vector<std::uint8_t> uploadedChoice_;

    Stream stream_;
    PinnedArray<float> pinnedInput_;
    PinnedArray<float> staging_; ///< for all other floats, one transfer at a time
    PinnedArray<TailCoefficients> pinnedCoefficients_;
    PinnedArray<std::uint8_t> pinnedChoice_;

    DeviceArray<float> analysisWindow_;
    DeviceArray<float> synthesisWindow_;
    DeviceArray<float> blend_;
    DeviceArray<RowBins> rowBins_;
    DeviceArray<TailCoefficients> coefficients_;
    DeviceArray<float> release_;
    DeviceArray<std::uint8_t> chosen_;

    DeviceArray<float> history_;
    DeviceArray<float> envelopes_;
    DeviceArray<float> nextEnvelopes_;
    DeviceArray<float> overlap_;

    DeviceArray<float> blocks_; ///< the windowed input, and later in the batch the voices' inverse transforms
    DeviceArray<cufftComplex> analysis_;
    DeviceArray<cufftComplex> spectra_;
    DeviceArray<float> tails_;
    DeviceArray<float> rows_;
    DeviceArray<std::byte> workArea_;
    std::vector<Plans> plans_;
};

} // namespace spectrail::gpu
