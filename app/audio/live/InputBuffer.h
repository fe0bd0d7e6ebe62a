#pragma once

#include "engine/base/StereoRing.h"

#include <array>
#include <atomic>
#include <cstdint>
#include <vector>

namespace spectrail {

/// Joins an input to an output that has a clock of its own, and perhaps another rate, with a small and steady delay.
///
/// It watches the slack: the frames that are left over after each read. A backlog, as after a stall, is dropped. A
/// slack that has crept away, as when clocks drift, is brought back by playing a whole number of frames more or fewer,
/// 0.1% faster or slower. At all other times equal rates pass bit for bit, which soxr's variable rate cannot do.
///
/// One thread writes and one reads. Neither allocates, locks or waits.
class InputBuffer {
public:
    struct Side {
        int sampleRate = 0;
        int blockFrames = 0; ///< as it usually comes or goes
    };

    InputBuffer(Side input, Side output);

    /// What does not fit is lost.
    void write(ConstStereoView block);

    /// Gives silence until enough has come. Returns false if sound was lost here, except in the first second, while the
    /// devices start up.
    bool read(StereoView out);

private:
    static constexpr int chunkFrames = 256;
    static constexpr int phases = 256;
    static constexpr int fractionBits = 32;
    static constexpr std::int64_t oneFrame = std::int64_t{1} << fractionBits;
    static constexpr int driftWindows = 20;

    bool readChunk(StereoView out);
    void interpolate(StereoView out);
    bool watchSlack(Position slack, int frames);
    void forgetSlack();
    void smoothJump(StereoView out, bool jumped);

    const int halfTaps_;
    const std::int64_t step_; ///< input frames for each output frame, in units of oneFrame
    const int windowFrames_;
    const Position wantedSlack_;
    const Position tolerance_;
    std::vector<float> kernels_; ///< for each of the phases, and the first of the next frame
    StereoRing ring_;
    std::atomic<Position> written_ = 0;
    std::atomic<Position> position_ = 0; ///< the next frame to be read

    // Only the reading thread uses these.
    StereoBuffer run_;
    std::int64_t fraction_ = 0;
    std::int64_t correction_ = 0; ///< yet to be made, in units of oneFrame
    bool flowing_ = false;
    Position startupFramesLeft_;
    int framesInWindow_ = 0;
    Position leastSlack_ = 0;
    int driftingWindows_ = 0; ///< in a row, and all on one side
    Position leastError_ = 0; ///< of those windows
    std::array<float, 2> latest_{};
    std::array<float, 2> jump_{};
    int jumpFramesLeft_ = 0;
};

} // namespace spectrail
