#include "app/audio/live/Recorder.h"

#include "engine/base/Threads.h"

#include <algorithm>
#include <chrono>
#include <utility>

namespace spectrail {

Recorder::~Recorder() {
    stop();
}

void Recorder::start(std::unique_ptr<TakeSink> sink, int sampleRate, Position frames) {
    if (writing_.exchange(true))
        throw Error("The last take is still being written. Try again in a moment.");
    if (thread_.joinable())
        thread_.join();
    {
        const std::scoped_lock lock(mutex_);
        stopReason_.clear();
    }
    sampleRate_ = sampleRate;
    overflowed_ = false;
    written_ = takeStart_ = pushed_.load();
    takeEnd_ = takeStart_ + frames;
    thread_ = std::jthread([this, owned = std::move(sink)] {
        write(*owned);
        if (listener_)
            listener_();
    });
}

void Recorder::stop(const std::string& reason) {
    const std::scoped_lock lock(mutex_);
    if (takeEnd_.exchange(0) > pushed_)
        stopReason_ = reason;
}

double Recorder::seconds() const {
    return static_cast<double>(pushed_ - takeStart_) / sampleRate_;
}

std::vector<Take> Recorder::takeFinished() {
    const std::scoped_lock lock(mutex_);
    return std::exchange(finished_, {});
}

void Recorder::push(ConstStereoView block) {
    const Position at = pushed_.load(std::memory_order_relaxed);
    const auto frames = static_cast<int>(std::clamp<Position>(takeEnd_ - at, 0, block.frames));
    if (frames == 0 || overflowed_)
        return;
    if (at + frames - written_ > ring_.capacity()) {
        overflowed_ = true; // a take that ends is better than one with a hidden gap
        return;
    }
    ring_.write(at, block.first(frames));
    pushed_ = at + frames;
}

void Recorder::write(TakeSink& sink) {
    nameThisThread("recorder");
    Take take;
    const auto attempt = [&](const auto& step) {
        try {
            step();
        } catch (const Error& error) {
            if (take.problem.empty())
                take.problem = error.what();
        }
    };
    attempt([&] {
        for (bool ended = false; !ended;) {
            std::this_thread::sleep_for(std::chrono::milliseconds(50));
            ended = overflowed_ || pushed_ >= takeEnd_;
            for (const Position end = pushed_; written_ < end;) {
                const ConstStereoView run =
                    ring_.run(written_, static_cast<int>(std::min<Position>(end - written_, 8192)));
                sink.write(run);
                written_ += run.frames;
            }
        }
        if (overflowed_)
            throw Error("The disk stalled for too long.");
    });
    takeEnd_ = 0;
    attempt([&] { sink.finish(); });
    take.file = sink.path();
    take.seconds = static_cast<double>(written_ - takeStart_) / sampleRate_;

    const std::scoped_lock lock(mutex_);
    if (take.problem.empty())
        take.problem = stopReason_;
    finished_.push_back(std::move(take));
    writing_ = false;
}

} // namespace spectrail
