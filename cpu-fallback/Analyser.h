#pragma once

#include "cpu-fallback/ShapeTables.h"
#include "engine/base/WorkerPool.h"
#include "engine/tail/StretchProcessor.h"

#include <array>
#include <functional>
#include <vector>

namespace spectrail::cpu {

/// The most hops that go through the stages together.
inline constexpr int mostPassHops = 8;

/// A group's input, and the magnitudes that its voices listen to.
class Analyser {
public:
    /// `tables` and `pool` must outlive it.
    Analyser(const GroupShape& shape, int hops, const ShapeTables& tables, WorkerPool& pool);

    /// The input of both is the hops of one pass. `analyse` shares hops and channels among threads.
    void appendToHistory(ConstStereoView input);
    void analyse(ConstStereoView input);
    /// The same with a whole window for each hop. The last one stays as the history.
    void analyseWindows(int hops, const StretchProcessor::NextWindow& nextWindow);

    /// Writes all of a short window's magnitudes for that pass now. This pays if voices will ask for different ranges.
    void cacheMagnitudes(int hops);

    /// These count hops within that pass, and any number of threads may call. Unless they are cached, a short window's
    /// magnitudes are written to `scratch` only now, since they are many and quickly made. They are empty if the block
    /// was silent.
    bool hears(int hop) const { return !silentBlock_[hop]; }
    int heardHops() const { return heardHops_; }
    ConstStereoView magnitudes(int hop, BinRange range, StereoView scratch);

    bool isSilent() const { return silentFrames_ >= window_; }

    /// The last window of input, oldest first. `restore` has it written by the function that it is given.
    void save(StereoView history) const;
    void restore(const std::function<void(StereoView)>& write);

private:
    struct Scratch {
        Floats samples;
        Floats packed;
        PaddedBins slope;
    };

    void analyse(int hop, int channel, Scratch& scratch);
    CoarseBins coarse(int hop, int channel);

    const ShapeTables& tables_;
    WorkerPool& pool_;
    int size_;
    int hop_;
    int window_;
    StereoBuffer history_; ///< a ring whose length is a multiple of the hop
    int historyEnd_ = 0;
    Position silentFrames_; ///< of the newest input
    std::array<int, mostPassHops> blockStart_{};
    std::array<bool, mostPassHops> silentBlock_{};
    int heardHops_ = 0;
    PaddedBins results_; ///< by hop and channel: the magnitudes, or the three arrays of CoarseBins
    PaddedBins cache_;   ///< by hop and channel: the magnitudes of a short window
    bool isCached_ = false;
    std::vector<Scratch> scratch_;
};

} // namespace spectrail::cpu
