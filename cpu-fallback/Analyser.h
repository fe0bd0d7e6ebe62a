#pragma once

#include "cpu-fallback/Tables.h"

#include <cstdint>
#include <vector>

namespace spectrail::cpu {

/// A group's input, and the magnitudes that its voices listen to.
class Analyser {
public:
    /// `tables` must outlive it.
    Analyser(const GroupShape& shape, const Tables& tables);

    /// Takes 1 to maxHops whole hops. The calls below count hops within these.
    void remember(ConstStereoView input);

    /// Different hops and channels may be analysed at once.
    void analyse(int hop, int channel, Workspace& workspace);

    /// As moveBins takes them. Empty if the block was silent.
    ConstStereoView magnitudes(int hop) const;

    bool isSilent() const { return silentFrames_ >= window_; }

    /// The last window of input, oldest first.
    void save(StereoView history) const;
    void restore(ConstStereoView history);

private:
    int blockStart(int hop) const;
    void writeBlock(int hop, int channel, const Floats& window, float* samples) const;

    const Tables& tables_;
    int hop_;
    int window_;
    int bins_;
    StereoBuffer history_; ///< a ring whose length is a multiple of the hop
    int historyEnd_ = 0;
    int hops_ = 0;
    Position silentFrames_; ///< of the newest input
    std::vector<StereoBuffer> magnitudes_;
    std::vector<std::uint8_t> silentBlock_;
};

} // namespace spectrail::cpu
