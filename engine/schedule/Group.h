#pragma once

#include "engine/base/StereoRing.h"
#include "engine/tail/Backend.h"

#include <atomic>
#include <limits>
#include <mutex>
#include <optional>
#include <thread>

#include <readerwriterqueue/atomicops.h>

namespace spectrail {

/// Where a voice's finished tail goes, and what its group has noticed about it.
struct TailTrack {
    explicit TailTrack(int frames) : ring(frames) {}

    StereoRing ring;
    std::atomic<float> recentPeak = 0;
    std::atomic<Position> observedUntil = 0;
    std::atomic<Position> audibleUntil = std::numeric_limits<Position>::min() / 2;
};

/// Carries input to one TailProcessor and its tails back, without the callback ever waiting.
///
/// Live, each group has a thread of its own, ranked by its hop, so a small block never queues behind a huge one.
/// A group that falls behind skips the hops whose time has passed and carries on in the present.
class Group {
public:
    struct Member {
        std::shared_ptr<TailTrack> track;
        TailVoice voice;
        bool watched = false;
        /// Hops that begin here or later read silence.
        Position listensUntil = std::numeric_limits<Position>::max();
    };

    struct Update {
        std::vector<Member> members;
        /// Needed whenever the members are not those of the last update. It takes over the state of those that stay.
        std::unique_ptr<TailProcessor> processor;
        int shortestDelayFrames = 0;
    };

    struct Statistics {
        std::int64_t lateBlocks = 0;
        double load = 0;     ///< recent time spent computing, per time played
        std::string failure; ///< why the group has fallen silent, if it has
    };

    /// The number of voices in `shape` is ignored: it comes with each update.
    Group(const GroupShape& shape, int blockFrames, bool live);
    ~Group();

    static int inputFrames(const GroupShape& shape, int blockFrames, bool live);

    int size() const { return shape_.size; }
    int hop() const { return shape_.hop; }

    // Any thread but the callback. These wait only for a short lock.
    void post(Update update);
    Statistics statistics() const;
    /// Destroys the processors that updates have replaced. On a GPU that waits for the whole device.
    void releaseSpent();
    /// Raises `rows` to the latest envelopes of the watched members, scaled so that a full-scale sine reads 1.
    void mergeColumn(std::span<float> rows) const;

    // The callback. These never wait.
    void feed(Position position, ConstStereoView input);
    /// Counts each block, once, that is not finished although the tail is needed up to `position`.
    void expect(Position position);
    /// Every member's tail is valid before this position.
    Position finished() const { return finished_.load(std::memory_order_acquire); }

    /// The group's own thread, or in a render the thread that feeds it.
    void computeDueHops();

private:
    void drive();
    void fadeIn(Position position, int frames);
    void applyUpdate();
    void takeOver(Update& update);
    void sendVoices(Position start);
    void computeBatch(Position start, Position fed);
    void observe(Position end);
    void publishColumn();

    const GroupShape shape_;
    const bool live_;

    StereoRing input_;
    Position firstFed_ = -1;    // the callback's
    Position countedUntil_ = 0; // the callback's
    std::atomic<Position> fed_ = 0;
    std::atomic<Position> lostUntil_ = 0; ///< input before this did not fit into the ring
    std::atomic<Position> finished_ = 0;
    std::atomic<std::int64_t> lateBlocks_ = 0;
    std::atomic<std::int64_t> skippedBlocks_ = 0;
    std::atomic<double> load_ = 0;

    // The computing thread's.
    Update current_;
    std::vector<StereoView> tails_;
    std::vector<std::uint8_t> watched_;
    std::vector<float> freshColumn_;
    Position nextColumnAt_ = 0;
    Position voicesValidUntil_ = 0;
    StereoBuffer silence_;

    mutable std::mutex mutex_;
    std::optional<Update> pending_;
    std::vector<std::unique_ptr<TailProcessor>> spent_;
    std::vector<float> column_;
    std::string failure_;

    moodycamel::spsc_sema::Semaphore wake_;
    std::atomic<bool> stopping_ = false;
    std::jthread thread_;
};

} // namespace spectrail
