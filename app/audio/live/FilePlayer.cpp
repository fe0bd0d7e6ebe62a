#include "app/audio/live/FilePlayer.h"

#include "engine/base/Threads.h"

#include <algorithm>
#include <exception>
#include <optional>
#include <utility>

namespace spectrail {
namespace {

constexpr double readAheadSeconds = 0.68;
constexpr double closeAheadSeconds = 0.15;

} // namespace

FilePlayer::FilePlayer() : thread_([this] { stream(); }) {}

FilePlayer::~FilePlayer() {
    const std::scoped_lock lock(mutex_);
    stopping_ = true;
    wakeup_.signal();
}

void FilePlayer::open(std::unique_ptr<AudioReader> reader, double fromSeconds) {
    const std::scoped_lock lock(mutex_);
    noticesReported_ = reader ? reader->notices().size() : 0;
    reader_ = std::move(reader);
    restartAt(fromSeconds);
}

void FilePlayer::setOutputRate(int sampleRate) {
    const std::scoped_lock lock(mutex_);
    if (sampleRate != outputRate_) {
        outputRate_ = sampleRate;
        restartAt(seconds_);
    }
}

void FilePlayer::setLoop(const Loop& loop) {
    const std::scoped_lock lock(mutex_);
    loop_.fadesEnd = loop.fadesEnd; // That alone is worth no gap.
    if (loop == loop_)
        return;
    loop_ = loop;
    // What is queued was read under the old loop. It is wrong only if it has met a seam or the end, or should have.
    const double now = seconds_;
    const bool outside = loop.enabled && !stretch_.isStill() &&
                         (now < loop.startSeconds || (loop.endSeconds > 0 && now >= loop.endSeconds));
    const bool seamIsQueued = seamsRead_ > seamsPlayed_;
    const bool seamWasMissed =
        loop.enabled && !stretch_.isStill() && loop.endSeconds > 0 && readSeconds_ > loop.endSeconds;
    if (outside || seamIsQueued || seamWasMissed)
        restartAt(outside ? loop.startSeconds : now);
}

void FilePlayer::seek(double seconds) {
    const std::scoped_lock lock(mutex_);
    if (stretch_.isStill() && playing_)
        scrubSeconds_ = std::max(seconds, 0.0);
    else
        restartAt(std::max(seconds, 0.0));
}

void FilePlayer::setStretch(const Stretch& stretch, std::int64_t seed) {
    const std::scoped_lock lock(mutex_);
    const Stretch former = std::exchange(stretch_, stretch);
    stretchIsNew_ = true;
    if ((former.acts() || stretch.acts()) && !(playing_ && Stretcher::canChange(former, stretch) && seed == seed_))
        restartAt(scrubSeconds_.value_or(seconds_), true);
    seed_ = seed;
}

Stretch FilePlayer::stretch() const {
    const std::scoped_lock lock(mutex_);
    return stretch_;
}

void FilePlayer::followClosely(int burstFrames) {
    const std::scoped_lock lock(mutex_);
    burstFrames_ = burstFrames;
}

std::size_t FilePlayer::blocksAhead() const {
    const double frames = stretch_.acts() && burstFrames_ > 0 ? closeAheadSeconds * outputRate_ + 2 * burstFrames_
                                                              : readAheadSeconds * outputRate_;
    return std::min(static_cast<int>(frames) / blockFrames, mostQueuedBlocks);
}

void FilePlayer::restartAt(double seconds, bool spliced) {
    runStartSeconds_ = readSeconds_ = seconds;
    scrubSeconds_.reset();
    splicedRun_ = spliced ? run_ + 1 : -1;
    ++run_;
    seconds_ = seconds;
    wakeup_.signal();
}

void FilePlayer::waitUntilPrimed() {
    std::unique_lock lock(mutex_);
    primed_ = false;
    wakeup_.signal();
    primedChanged_.wait(lock, [&] { return primed_; });
}

std::vector<std::string> FilePlayer::takeNotices() {
    const std::scoped_lock lock(mutex_);
    return std::exchange(notices_, {});
}

void FilePlayer::setListener(std::function<void()> listener) {
    const std::scoped_lock lock(mutex_);
    listener_ = std::move(listener);
}

void FilePlayer::stream() {
    nameThisThread("file player");
    const FlushDenormals flush;
    std::shared_ptr<AudioReader> reader;
    std::optional<LoopReader> source;
    int run = 0;
    int formerSeams = 0; // of the sources before this one
    std::size_t blocksOfRun = 0;

    std::unique_lock lock(mutex_);
    while (!stopping_) {
        if (double cued = cueSeconds_; cued >= 0) {
            restartAt(cued);
            cueSeconds_.compare_exchange_strong(cued, -1);
        }
        // A spliced run is read while the one before it still fills the queue.
        const bool catchesUp =
            run == splicedRun_ && blocksOfRun < blocksAhead() && queue_.size_approx() < queue_.max_capacity();
        if (run == run_ && (!source || !catchesUp))
            readyRun_ = run;
        if (run == run_ && (!source || (!catchesUp && queue_.size_approx() >= blocksAhead()))) {
            primed_ = true;
            primedChanged_.notify_all();
            lock.unlock();
            wakeup_.wait();
            lock.lock();
            continue;
        }
        const bool restart = run != run_;
        run = run_;
        const Loop loop = loop_;
        const double from = runStartSeconds_;
        const int rate = outputRate_;
        const std::shared_ptr<AudioReader> wanted = reader_;
        const Stretch stretch = stretch_;
        const std::int64_t seed = seed_;
        const bool stretchIsNew = std::exchange(stretchIsNew_, false);
        const std::optional<double> scrubbed = restart ? std::nullopt : std::exchange(scrubSeconds_, {});
        lock.unlock(); // the disk may stall, and the window must not

        std::string failure;
        Block block{.run = run};
        try {
            if (restart) {
                formerSeams += source ? source->seamsMet() : 0;
                source.reset();
                reader = wanted;
                if (reader && rate > 0)
                    source.emplace(*reader, from, rate, stretch, seed);
                blocksOfRun = 0;
            } else {
                if (Stretcher* stretcher = source->stretcher(); stretcher != nullptr && stretchIsNew)
                    stretcher->change(stretch);
                if (Stretcher* stretcher = source->stretcher(); stretcher != nullptr && scrubbed)
                    stretcher->moveTo(*scrubbed * reader->sampleRate());
                block.number = static_cast<int>(++blocksOfRun);
                block.seconds = source->seconds();
                block.seamsPassed = formerSeams + source->seamsPassed();
                block.frames = source->read({block.left.data(), block.right.data(), blockFrames}, loop);
                queue_.try_enqueue(block);
                blocksRead_[run % blocksRead_.size()] = block.number;
                if (block.frames < blockFrames) { // have the start ready for the next press of Play
                    formerSeams += source->seamsMet();
                    source.emplace(*reader, 0, rate, stretch, seed);
                }
            }
        } catch (const std::exception& error) {
            failure = error.what();
            source.reset();
        }

        lock.lock();
        if (run == run_ && source) {
            readSeconds_ = source->seconds();
            seamsRead_ = formerSeams + source->seamsMet();
        }
        const std::size_t formerNotices = notices_.size();
        if (!failure.empty())
            notices_.push_back(failure);
        for (; reader && reader == reader_ && noticesReported_ < reader->notices().size(); ++noticesReported_)
            notices_.push_back(reader->notices()[noticesReported_]);
        if (notices_.size() > formerNotices && listener_) {
            const std::function<void()> listener = listener_;
            lock.unlock();
            listener();
            lock.lock();
        }
    }
}

} // namespace spectrail
