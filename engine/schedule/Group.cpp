#include "engine/schedule/Group.h"

#include "engine/base/Threads.h"
#include "engine/mix/MixKernels.h"
#include "engine/tail/ViewAxis.h"

#include <chrono>
#include <cmath>
#include <numbers>
#include <utility>

namespace spectrail {
namespace {

constexpr float inaudiblePeak = 1e-5F; // -100 dBFS
constexpr int columnsPerSecond = 60;
constexpr double loadMemorySeconds = 1;

} // namespace

Group::Group(const GroupShape& shape, int blockFrames, bool live)
    : shape_(shape), live_(live), input_(inputFrames(shape, blockFrames, live)), freshColumn_(viewRows),
      silence_(live ? shape.hop : 0), column_(viewRows) {
    if (live)
        thread_ = std::jthread([this] { drive(); });
}

Group::~Group() {
    stopping_ = true;
    wake_.signal();
}

int Group::inputFrames(const GroupShape& shape, int blockFrames, bool live) {
    return shape.maxHops * shape.hop + blockFrames + (live ? std::max(shape.hop, shape.sampleRate) : 0);
}

void Group::post(Update update) {
    const std::scoped_lock lock(mutex_);
    if (pending_ && !update.processor)
        update.processor = std::move(pending_->processor);
    pending_ = std::move(update);
    if (live_)
        wake_.signal();
}

Group::Statistics Group::statistics() const {
    const std::scoped_lock lock(mutex_);
    // Behind a long tail delay, hops can be skipped without the callback ever finding one missing.
    return {std::max<std::int64_t>(lateBlocks_, skippedBlocks_), load_, failure_};
}

void Group::releaseSpent() {
    std::vector<std::unique_ptr<TailProcessor>> spent;
    const std::scoped_lock lock(mutex_); // declared last, so it is released first
    spent.swap(spent_);
}

void Group::mergeColumn(std::span<float> rows) const {
    // Under the sine window and a unitary transform, a sine of amplitude 1 peaks at sqrt(N)/pi.
    const auto scale = static_cast<float>(std::numbers::pi / std::sqrt(shape_.size));
    const std::scoped_lock lock(mutex_);
    for (int row = 0; row < viewRows; ++row)
        rows[row] = std::max(rows[row], column_[row] * scale);
}

void Group::feed(Position position, ConstStereoView input) {
    const Position end = position + input.frames;
    if (firstFed_ < 0) {
        firstFed_ = position;
        finished_.store(position - position % hop(), std::memory_order_release);
    }
    if (end - finished() <= input_.capacity()) {
        input_.write(position, input);
        fadeIn(position, input.frames);
    } else {
        lostUntil_ = end;
    }
    fed_.store(end, std::memory_order_release);
    if (live_ && position / hop() != end / hop())
        wake_.signal();
}

/// A group that joins a running stream would otherwise hear a step, and answer with a burst of noise.
void Group::fadeIn(Position position, int frames) {
    const int fadeFrames = firstFed_ == 0 ? 0 : std::min(size(), shape_.sampleRate / 10);
    for (Position at = position; at < std::min(position + frames, firstFed_ + fadeFrames); ++at) {
        const float along = static_cast<float>(at - firstFed_) / static_cast<float>(fadeFrames);
        const float gain = along * along * (3 - 2 * along);
        const StereoView frame = input_.run(at, 1);
        *frame.left *= gain;
        *frame.right *= gain;
    }
}

void Group::expect(Position position) {
    const Position from = std::max(finished(), countedUntil_);
    if (position <= from)
        return;
    const Position blocks = (position - from + hop() - 1) / hop();
    countedUntil_ = from + blocks * hop();
    lateBlocks_.fetch_add(blocks, std::memory_order_relaxed);
}

void Group::drive() {
    nameThisThread("tail group");
    rankThisThread(static_cast<double>(hop()) / shape_.sampleRate);
    const FlushDenormals flush;
    try {
        while (wake_.wait() && !stopping_)
            computeDueHops();
    } catch (const std::exception& error) {
        const std::scoped_lock lock(mutex_);
        failure_ = error.what();
    }
}

void Group::computeDueHops() {
    while (!stopping_) {
        applyUpdate();
        const Position fed = fed_.load(std::memory_order_acquire);
        const Position start = finished();
        if (fed - start < hop() || !current_.processor)
            return;
        computeBatch(start, fed);
    }
}

void Group::applyUpdate() {
    std::unique_lock lock(mutex_);
    if (!pending_)
        return;
    Update update = std::move(*pending_);
    pending_.reset();
    lock.unlock();

    if (update.processor)
        takeOver(update);
    else
        update.processor = std::move(current_.processor);
    current_ = std::move(update);

    voicesValidUntil_ = 0;
    tails_.resize(current_.members.size());
    const std::vector<std::uint8_t> formerlyWatched = std::exchange(watched_, {});
    for (const Member& member : current_.members)
        watched_.push_back(member.watched ? 1 : 0);

    if (std::ranges::none_of(current_.members, &Member::watched)) {
        watched_.clear();
        lock.lock();
        std::ranges::fill(column_, 0.0F);
    } else if (live_ && watched_ != formerlyWatched) {
        publishColumn(); // the next hop may be seconds away
    }
}

void Group::takeOver(Update& update) {
    if (!current_.processor)
        return;
    GroupShape shape = shape_;
    shape.voices = static_cast<int>(current_.members.size());
    GroupState before(shape);
    current_.processor->save(before);
    {
        const std::scoped_lock lock(mutex_);
        spent_.push_back(std::move(current_.processor));
    }

    GroupState after;
    after.history = std::move(before.history);
    for (const Member& member : update.members) {
        const auto same = std::ranges::find(current_.members, member.track, &Member::track);
        if (same == current_.members.end())
            after.voices.push_back({StereoBuffer(shape.bins()), StereoBuffer(shape.hop)});
        else
            after.voices.push_back(std::move(before.voices[same - current_.members.begin()]));
    }
    update.processor->restore(after);
}

void Group::sendVoices(Position start) {
    voicesValidUntil_ = std::numeric_limits<Position>::max();
    std::vector<TailVoice> voices;
    for (const Member& member : current_.members) {
        TailVoice& voice = voices.emplace_back(member.voice);
        if (start >= member.listensUntil)
            voice.coefficients.listening = false;
        else
            voicesValidUntil_ = std::min(voicesValidUntil_, member.listensUntil);
    }
    current_.processor->setVoices(voices);
}

void Group::computeBatch(Position start, Position fed) {
    if (start >= voicesValidUntil_)
        sendVoices(start);

    // A batch ends at a multiple of its largest length, which divides every ring, so it never wraps.
    const int batchFrames = shape_.maxHops * hop();
    const Position due = (fed - start) / hop() * hop();
    const int patience = std::min(current_.shortestDelayFrames, input_.capacity() / 2);
    const Position overdue = live_ ? (fed - start - patience) / hop() * hop() : 0;
    const bool lost = start < lostUntil_;
    const bool skipping = lost || overdue > 0;
    const Position wanted = lost ? hop() : (skipping ? overdue : due);
    const auto frames = static_cast<int>(std::min(wanted, batchFrames - start % batchFrames));

    for (std::size_t voice = 0; voice < tails_.size(); ++voice)
        tails_[voice] = current_.members[voice].track->ring.run(start, frames);
    const ConstStereoView input = lost ? silence_.view() : input_.run(start, frames);

    if (skipping) {
        current_.processor->skip(input, tails_);
        skippedBlocks_ += frames / hop();
    } else {
        const auto began = std::chrono::steady_clock::now();
        current_.processor->process(start, input, tails_);
        const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - began;
        const double played = static_cast<double>(frames) / shape_.sampleRate;
        const double weight = load_ == 0 ? 1 : -std::expm1(-std::max(played, spent.count()) / loadMemorySeconds);
        load_ = load_ + weight * (spent.count() / played - load_);
    }
    finished_.store(start + frames, std::memory_order_release);
    if (!skipping)
        observe(start + frames);
}

void Group::observe(Position end) {
    for (std::size_t voice = 0; voice < tails_.size(); ++voice) {
        const Member& member = current_.members[voice];
        TailTrack& track = *member.track;
        // A render's voices stay, so nobody asks how loud they are, and this pass would not be shared among threads.
        const float peak = live_ || end >= member.listensUntil ? peakOf(tails_[voice]) : 1;
        track.recentPeak.store(peak, std::memory_order_relaxed);
        if (peak > inaudiblePeak)
            track.audibleUntil.store(end, std::memory_order_relaxed);
        track.observedUntil.store(end, std::memory_order_release);
    }
    if (watched_.empty() || end < nextColumnAt_)
        return;
    nextColumnAt_ = end + shape_.sampleRate / columnsPerSecond;
    publishColumn();
}

void Group::publishColumn() {
    current_.processor->readColumn(watched_, freshColumn_);
    const std::scoped_lock lock(mutex_);
    column_.swap(freshColumn_);
}

} // namespace spectrail
