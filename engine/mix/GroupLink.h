#pragma once

#include "engine/EngineConfig.h"
#include "engine/base/Wakeup.h"
#include "engine/mix/TailTrack.h"
#include "engine/tail/GroupShape.h"

#include <algorithm>
#include <atomic>
#include <cstdint>

namespace spectrail {

/// One input of a group: the engine's own, or that with a voice's echoes.
struct InputRing {
    explicit InputRing(int frames) : ring(frames) {}

    StereoRing ring;
    std::atomic<Position> writtenFrom = never;
};

/// The audio thread's side of a group: input goes in, and it learns how far the tails are finished.
class GroupLink {
public:
    /// A track's queue holds the values of at most this many hops.
    static constexpr int mostQueuedHops = 256;

    /// Input is multiplied by `inputGain`.
    GroupLink(const GroupShape& shape, const EngineConfig& config, float inputGain);
    virtual ~GroupLink() = default;

    static int inputFrames(const GroupShape& shape, const EngineConfig& config);
    static int queuedHops(int hop, const EngineConfig& config);

    // Any thread.
    int size() const { return shape_.size; }
    int hop() const { return shape_.hop; }
    bool isLive() const { return config_.live; }
    /// Every track's ring is valid before this.
    Position finished() const { return finished_.load(std::memory_order_acquire); }
    /// Before this, a group at rest is known to be silent, whether or not it has got there.
    Position silentUntil() const { return silentUntil_.load(std::memory_order_relaxed); }
    /// As far as it has been asked to get: `finished`, or `silentUntil` while it is idle and has no work pending.
    Position progress() const;

    // The audio thread. Only the two `await`s wait.
    /// Writes a further input. Call it before `feed`, for the same frames.
    void write(InputRing& target, Position position, ConstStereoView input);
    void feed(Position position, ConstStereoView input);
    /// A tail may start from a held sound in the hop that ends at `end`, so the group must not rest through that.
    void expectSound(Position end) { soundUntil_ = std::max(soundUntil_, end); }
    /// Counts each block, once, that is not finished although the tails are needed up to `position`.
    void expect(Position position);
    /// Waits until they are finished up to `position`, and are not so far behind that input or values would be lost.
    void await(Position position);
    /// The stream's first sample is at `origin`. A group that has had input before begins to clear its buffers, and
    /// must not be fed or read before it is at that origin.
    void countFrom(Position origin);
    bool isAtOrigin() const { return finished() >= origin_ || failed_; }
    void awaitOrigin();

    /// Live, this wakes the group's thread. In a render it computes the hops that are due.
    virtual void run() = 0;

protected:
    /// The group's thread.
    void setFinished(Position position);
    void giveUp();
    bool hasFailed() const { return failed_; }

    const GroupShape shape_;
    const EngineConfig config_;
    InputRing input_;
    std::atomic<Position> origin_ = 0; ///< while `finished` lies before it, the group has yet to clear its buffers
    std::atomic<Position> fed_ = 0;
    std::atomic<Position> lostUntil_ = 0;       ///< input before this did not fit into the ring
    std::atomic<Position> restingAt_ = longAgo; ///< here, input, envelopes and rings were all silent
    std::atomic<std::int64_t> lateBlocks_ = 0;

private:
    void waitUntilFinished(Position position);
    void fadeIn(StereoRing& ring, Position position, int frames) const;

    const float inputGain_;
    std::atomic<Position> finished_ = 0;
    std::atomic<Position> silentUntil_ = longAgo;
    std::atomic<bool> failed_ = false;
    Wakeup advanced_;

    // The audio thread's.
    Position firstFed_ = -1;
    Position countedUntil_ = 0;
    Position soundUntil_ = 0;
    Position wokenAt_ = 0;
};

} // namespace spectrail
