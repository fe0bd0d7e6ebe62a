#pragma once

#include "app/audio/live/LoopReader.h"

#include <atomic>
#include <condition_variable>
#include <mutex>
#include <thread>

#include <readerwriterqueue/readerwriterqueue.h>

namespace spectrail {

/// Streams a file to the audio callback from a thread of its own. Starting, pausing and seeking fade.
/// Any thread but the callback may call, except where noted.
class FilePlayer {
public:
    FilePlayer();
    ~FilePlayer();

    /// Replaces the file, and goes to its start.
    void open(std::unique_ptr<AudioReader> reader);
    void setOutputRate(int sampleRate);
    void setLoop(const Loop& loop);
    void seek(double seconds);
    void setPlaying(bool playing) { playing_ = playing; }

    /// Turns false by itself at the end of a file that does not loop, which also goes back to the start.
    bool isPlaying() const { return playing_; }
    double positionSeconds() const { return seconds_; }

    /// Waits until the thread has read ahead as far as it can.
    void waitUntilPrimed();

    /// What went wrong or was noticed in the file since the last call.
    std::vector<std::string> takeNotices();

    /// The callback. It never waits; what the disk has not delivered in time is silence.
    void pull(StereoView out);

private:
    static constexpr int blockFrames = 256;
    static constexpr int queueBlocks = 128;

    struct Block {
        std::array<float, blockFrames> left;
        std::array<float, blockFrames> right;
        int frames = 0; ///< fewer than blockFrames at the end of the file
        int run = 0;
        double seconds = 0;
    };

    void restartAt(double seconds);
    void stream();

    moodycamel::ReaderWriterQueue<Block> queue_{queueBlocks};
    std::atomic<int> run_ = 0; ///< rises with each jump; blocks of an earlier run are only faded out
    std::atomic<bool> playing_ = false;
    std::atomic<double> seconds_ = 0;

    // The callback's.
    int playingRun_ = 0;
    int framesUsed_ = 0;
    float fade_ = 0;
    bool atRest_ = true;

    std::mutex mutex_;
    std::condition_variable changed_;
    std::shared_ptr<AudioReader> reader_;
    int outputRate_ = 0;
    Loop loop_;
    double runStartSeconds_ = 0;
    double readSeconds_ = 0; ///< how far the thread has read ahead
    std::int64_t blocksSinceSeam_ = queueBlocks;
    bool primed_ = false;
    std::size_t noticesTold_ = 0;
    std::vector<std::string> notices_;
    bool stopping_ = false;
    std::jthread thread_;
};

} // namespace spectrail
