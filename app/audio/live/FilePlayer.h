#pragma once

#include "app/audio/live/LoopReader.h"
#include "engine/base/Wakeup.h"

#include <array>
#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <thread>
#include <utility>
#include <vector>

#include <readerwriterqueue/readerwriterqueue.h>

namespace spectrail {

/// Streams a file to the audio callback from a thread of its own. Starting, pausing and seeking fade.
/// Any thread but the audio thread may call, except where noted.
class FilePlayer {
public:
    FilePlayer();
    ~FilePlayer();

    /// Replaces the file. Null leaves it without one.
    void open(std::unique_ptr<AudioReader> reader, double fromSeconds = 0);
    void setOutputRate(int sampleRate);
    void setLoop(const Loop& loop);
    /// Jumps to that place in the file. While an infinite stretch plays, it moves there without a gap.
    void seek(double seconds);
    /// Playback continues from where it is, without a gap. `seed` is the seed of the stretch's noise.
    void setStretch(const Stretch& stretch, std::int64_t seed = stretchSeedFor({}));
    Stretch stretch() const;
    /// Shortens the read-ahead of a stretched file, so that changes are heard soon. `burstFrames` is the most that the
    /// device asks for at a time.
    void followClosely(int burstFrames);
    void setPlaying(bool playing) { playing_ = playing; }

    /// Becomes false by itself at the end of a file that does not loop. The position then returns to the start.
    bool isPlaying() const { return playing_; }
    double positionSeconds() const { return seconds_; }

    /// Waits until the thread has read ahead as far as it can.
    void waitUntilPrimed();

    /// Returns the errors and warnings about the file that have come up since the last call.
    std::vector<std::string> takeNotices();
    /// The player's thread calls `listener` when there is a new notice.
    void setListener(std::function<void()> listener);

    /// Only the audio thread calls this. It never waits: what the disk has not delivered in time is silence.
    void pull(StereoView out);

    // Only the audio thread calls these three either.
    /// As `seek`, for a player that is paused. Its thread does the work.
    void cue(double seconds);
    /// Whether it has faded out, and has read ahead from the place where it will go on.
    bool isCued();
    /// The place in the file of the block that `pull` plays next, and how many of its frames it has played.
    std::optional<std::pair<double, int>> nextFrame();

private:
    static constexpr int blockFrames = 256;
    static constexpr int mostQueuedBlocks = 1024;
    static constexpr int spliceFrames = 1024;

    /// A run is the blocks that were read from one starting point. A splice crossfades from one run to the next.
    struct Block {
        std::array<float, blockFrames> left;
        std::array<float, blockFrames> right;
        int frames = 0; ///< fewer than blockFrames at the end of the file
        int run = 0;
        double seconds = 0;
        int seamsPassed = 0; ///< before this block, in all runs
        int number = 0;      ///< within its run, from 1
    };

    void restartAt(double seconds, bool spliced = false);
    std::size_t blocksAhead() const;
    void stream();
    void mixQueued(StereoView out);
    int runToPlay();
    void addOutgoing(StereoView out);

    moodycamel::ReaderWriterQueue<Block> queue_{std::size_t{2} * mostQueuedBlocks}; // two runs meet in it
    Wakeup wakeup_;
    std::atomic<int> run_ = 0;         ///< incremented by each jump; earlier runs' blocks are only faded out
    std::atomic<int> splicedRun_ = -1; ///< the run before this one plays on until this one is ready
    std::atomic<int> readyRun_ = -1;
    std::array<std::atomic<int>, 16> blocksRead_{}; ///< of the latest runs
    std::atomic<bool> playing_ = false;
    std::atomic<double> seconds_ = 0;
    std::atomic<int> seamsPlayed_ = 0;
    std::atomic<double> cueSeconds_ = -1; ///< negative unless a cue is pending

    // Only the audio thread uses these.
    int playingRun_ = 0;
    int framesUsed_ = 0;
    float fade_ = 0;
    bool atRest_ = true;
    int blocksUsed_ = 0;                   ///< since the thread was last woken
    StereoArray<spliceFrames> outgoing_{}; ///< of the run before a splice
    int outgoingFrames_ = 0;
    int outgoingUsed_ = 0;

    mutable std::mutex mutex_;
    std::condition_variable primedChanged_;
    std::shared_ptr<AudioReader> reader_;
    int outputRate_ = 0;
    Loop loop_;
    Stretch stretch_;
    std::int64_t seed_ = 0;
    bool stretchIsNew_ = false;
    std::optional<double> scrubSeconds_;
    int burstFrames_ = 0;
    double runStartSeconds_ = 0;
    double readSeconds_ = 0; ///< how far the thread has read ahead
    int seamsRead_ = 0;
    bool primed_ = false;
    std::size_t noticesReported_ = 0;
    std::vector<std::string> notices_;
    std::function<void()> listener_;
    bool stopping_ = false;
    std::jthread thread_;
};

} // namespace spectrail
