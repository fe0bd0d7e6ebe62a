#pragma once

#include "app/audio/live/TakeFile.h"
#include "engine/base/StereoRing.h"

#include <atomic>
#include <functional>
#include <limits>
#include <memory>
#include <mutex>
#include <string>
#include <thread>
#include <utility>
#include <vector>

namespace spectrail {

/// One finished recording.
struct Take {
    Path file;
    double seconds = 0;
    std::string problem; ///< why it ended by itself, if it did. The file is valid up to there.
};

/// Writes the audio callback's output to a file, from a thread of its own. Any thread but the audio thread may call,
/// except where noted.
class Recorder {
public:
    /// How long the disk may stall: 43 s at 48 kHz, and 5 s at 384 kHz.
    static constexpr int bufferFrames = 1 << 21;
    static constexpr Position endless = std::numeric_limits<Position>::max() / 2;

    /// Finishes a running take.
    ~Recorder();

    /// The take starts with the next block, and ends by itself after `frames`. Throws Error if one is being written.
    void start(std::unique_ptr<TakeSink> sink, int sampleRate, Position frames = endless);

    /// Ends the take, with `reason` as its problem. It does not wait for the disk.
    void stop(const std::string& reason = {});

    /// True from start until the file is closed.
    bool isRecording() const { return writing_; }
    double seconds() const;

    /// The takes that have been closed since the last call.
    std::vector<Take> takeFinished();

    /// Set this before the first take. The recorder's thread calls `listener` when a take has been closed.
    void setListener(std::function<void()> listener) { listener_ = std::move(listener); }

    /// Only the audio thread calls this. It never waits.
    void push(ConstStereoView block);

private:
    void write(TakeSink& sink);

    StereoRing ring_{bufferFrames};
    std::atomic<Position> pushed_ = 0;
    std::atomic<Position> written_ = 0;
    std::atomic<Position> takeStart_ = 0;
    std::atomic<Position> takeEnd_ = 0; ///< the callback pushes only below this
    std::atomic<bool> overflowed_ = false;
    std::atomic<bool> writing_ = false;
    std::atomic<int> sampleRate_ = 1;
    std::function<void()> listener_;

    std::mutex mutex_;
    std::string stopReason_;
    std::vector<Take> finished_;
    std::jthread thread_;
};

} // namespace spectrail
