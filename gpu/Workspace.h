#pragma once

#include "engine/tail/Backend.h"
#include "gpu/Kernels.h"

#include <cstddef>
#include <cstdint>
#include <vector>

namespace spectrail::gpu {

/// All that a processor needs of the device: streams, memory and plans. It serves one processor after another, each
/// with as many voices and sums as `capacity` or fewer. Kernels.h gives the arrays' layouts.
struct Workspace {
    /// Allocates and plans on the selected device. It queues nothing, so that it can fail without waiting.
    Workspace(const GroupShape& shape, double timeoutSeconds);

    /// With a guess for cuFFT's work area, which is known only after planning.
    static std::uint64_t deviceBytes(const GroupShape& shape);
    static std::uint64_t pinnedBytes(const GroupShape& shape);

    /// Once, before the first processor. Uploads the windows, and runs each plan, since cuFFT loads its code only then.
    void warmUp();

    /// Before each processor.
    void silence() const;

    bool serves(const GroupShape& shape) const;
    int historyFrames() const { return static_cast<int>(history.size() / 2); }

    /// From `blocks` to `analysis` or, with a short window, to `shortSpectra`. `hops` is a power of two.
    void transformInput(int hops) const;

    /// From the first `count` stereo blocks of `spectra` to `blocks`.
    void invert(int count) const;

    GroupShape capacity;
    Stream stream;
    Stream saveStream; ///< fetches `snapshot` while `stream` goes on

    PinnedArray<float> pinnedInput;
    PinnedArray<float> staging; ///< for tails, curves and read-outs, one transfer at a time
    PinnedArray<float> pinnedSnapshot;
    PinnedArray<std::int32_t> pinnedRings;

    MirroredArray<TailCoefficients> coefficients;

    MirroredArray<VoiceRoute> routes;
    MirroredArray<Mix> mixes;
    MirroredArray<std::int32_t> members;
    MirroredArray<std::int32_t> slotOutputs;
    MirroredArray<std::uint8_t> chosen;
    MirroredArray<std::int32_t> sources; ///< of a take-over: for each output, and then for each curve

    DeviceArray<float> analysisWindows;
    DeviceArray<float> synthesisWindow;
    DeviceArray<float> blend;
    DeviceArray<RowBins> rowBins;
    DeviceArray<float> curves;

    DeviceArray<float> history;
    DeviceArray<float> envelopes;
    DeviceArray<float> overlap;
    DeviceArray<float> snapshot;

    DeviceArray<float> blocks; ///< the windowed input, and later in the batch the inverse transforms
    DeviceArray<cufftComplex> shortSpectra;
    DeviceArray<CoarseBin> coarse;
    DeviceArray<cufftComplex> analysis;
    DeviceArray<float> envelopesBetween;
    DeviceArray<float> nextEnvelopes;
    DeviceArray<CarrierRecipe> recipes;
    DeviceArray<cufftComplex> spectra;
    DeviceArray<float> tails;
    DeviceArray<float> readOut; ///< a column, or the energies
    DeviceArray<std::int32_t> rings;

private:
    void plan();
    int inverseBatch(std::size_t plan) const;

    // A plan's batch is fixed, so there is one for 1, 2, 4 and so on hops or stereo blocks.
    std::vector<FftPlan> forwardPlans_;
    std::vector<FftPlan> inversePlans_;
    DeviceArray<std::byte> workArea_;
};

} // namespace spectrail::gpu
