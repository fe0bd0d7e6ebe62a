#pragma once

#include "app/audio/live/LoudnessMatcher.h"
#include "app/audio/live/RecentAudio.h"
#include "engine/Engine.h"
#include "engine/tail/ViewAxis.h"

#include <deque>

#include <readerwriterqueue/readerwriterqueue.h>

namespace spectrail {

/// One moment of both views. A level is a step of 0.5 dB up from floorDb.
struct ViewColumn {
    static constexpr int perSecond = 60;
    static constexpr double floorDb = -120;
    static constexpr double stepDb = 0.5;
    using Levels = std::array<std::uint8_t, viewRows>;

    Levels input{};
    Levels envelope{};
};

/// Listens to the signal path from a thread of its own, and prepares all that the window shows or saves of it.
/// Any thread but the callback may call, except where noted.
class Scope {
public:
    static constexpr int blockFrames = 256;

    struct Block {
        enum Signal { Input, Output, DeckA, DeckB };
        int frames = 0;
        std::array<std::array<float, blockFrames>, 8> channels;

        StereoView view(Signal signal) {
            return {channels[2UL * signal].data(), channels[2UL * signal + 1].data(), frames};
        }
    };

    /// `engine` must outlive this.
    Scope(const Engine& engine, int sampleRate);

    /// The callback. If the thread has fallen a second behind, the block is dropped.
    void push(const Block& block) { queue_.try_enqueue(block); }

    /// The columns since the last call. None are made while the input and the envelopes are silent.
    std::deque<ViewColumn> takeColumns();

    /// How much louder B is than A.
    double loudnessOffsetDb() const { return offsetDb_; }
    void forgetLoudness() { forget_ = true; }

    StereoBuffer lastMinute() const;

private:
    void listen(const std::stop_token& stop);
    void addColumn();

    const Engine& engine_;
    int sampleRate_;
    moodycamel::ReaderWriterQueue<Block> queue_;
    std::atomic<double> offsetDb_ = 0;
    std::atomic<bool> forget_ = false;

    // The thread's.
    LoudnessMatcher matcher_;
    StereoBuffer window_;
    StereoRing input_;
    Position heard_ = 0;
    Position columnsMade_ = 0;
    std::unique_ptr<SpectrumMeter> meter_;

    mutable std::mutex mutex_;
    std::deque<ViewColumn> columns_;
    RecentAudio recent_;
    std::jthread thread_;
};

} // namespace spectrail
