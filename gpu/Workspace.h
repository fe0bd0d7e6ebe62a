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

    /// From `blocks` to `analysis` or, with a short window, to `shortSpectra`, for a `count` of hops that is a power of
    /// two.
    void transformInput(int count) const;

    /// From the first `count` stereo blocks of `spectra` to `blocks`.
    void invert(std::size_t count) const;

    GroupShape capacity;
    const std::size_t voices = capacity.voices;
    const std::size_t hops = capacity.maxHops;
    const std::size_t bins = capacity.bins();
    const std::size_t coarseBins = capacity.window == 0 ? 0 : capacity.window / 2 + 1;
    Stream stream;
    Stream saveStream; ///< fetches `snapshot` while `stream` goes on

    PinnedArray<float> pinnedInput;
    PinnedArray<float> staging; ///< for tails, curves, held sounds and read-outs, one transfer at a time
    PinnedArray<float> pinnedSnapshot;
    PinnedArray<std::int32_t> pinnedRings{1};

    MirroredArray<TailCoefficients> coefficients{voices};
    MirroredArray<Chord> chords{voices};
    MirroredArray<VoiceRoute> routes{voices};
    MirroredArray<Mix> mixes{voices};
    MirroredArray<std::int32_t> members{voices};
    MirroredArray<std::int32_t> slotOutputs{voices};
    MirroredArray<std::uint8_t> chosen{voices};
    MirroredArray<std::int32_t> sources{capacity.outputs() +
                                        voices}; ///< of a take-over: for each output, and then for each curve

    DeviceArray<float> analysisWindow{capacity.window == 0 ? 2 * bins - 2 : 2UL * capacity.window};
    DeviceArray<float> synthesisWindow{2UL * capacity.hop};
    DeviceArray<float> blend{capacity.geometry().hopsPerNoise() + 1UL};
    DeviceArray<RowBins> rowBins{viewRows};
    DeviceArray<float> curves{voices * bins};

    DeviceArray<float> history{2 * (capacity.windowSamples() + (hops - 1) * capacity.hop)};
    DeviceArray<float> envelopes{voices * 2 * bins};
    DeviceArray<float> overlap{2UL * capacity.outputs() * capacity.hop};
    DeviceArray<float> snapshot{pinnedSnapshot.size()};

    /// In the course of a batch: the windowed input, the PlayedBins, and the inverse transforms.
    DeviceArray<float> blocks{voices * hops * 2 * capacity.size};
    DeviceArray<cufftComplex> shortSpectra{hops * 4 * coarseBins};
    DeviceArray<CoarseBin> coarse{hops * 2 * coarseBins};
    DeviceArray<cufftComplex> analysis{hops * 2 * bins};
    DeviceArray<float> envelopesBetween{(hops - 1) * envelopes.size()};
    DeviceArray<float> nextEnvelopes{envelopes.size()};
    DeviceArray<CarrierRecipe> recipes{voices * hops};
    DeviceArray<cufftComplex> spectra{voices * analysis.size()};
    DeviceArray<float> tails;
    DeviceArray<float> readOut; ///< a column, or the energies
    DeviceArray<std::int32_t> rings{1};

private:
    void plan();

    /// A plan's batch is fixed, so there is one for 1, 2, 4 and so on hops, and then the same for inverses.
    std::vector<FftPlan> plans_;
    DeviceArray<std::byte> workArea_;
};

} // namespace spectrail::gpu
