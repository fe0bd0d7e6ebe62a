#include "engine/schedule/Group.h"

#include "engine/base/Assert.h"
#include "engine/base/Threads.h"
#include "engine/schedule/Subgroup.h"

#include <algorithm>
#include <chrono>
#include <exception>
#include <utility>

namespace spectrail {

Group::Group(const GroupKey& key, const EngineConfig& config, WorkerPool& pool)
    : GroupLink(key.shape(config), config, 1 / key.rateGain()), pool_(pool), view_(shape_, key.rateGain()),
      silence_(config.live ? key.hop : 0) {
    if (config.live)
        task_.emplace(pool.tasks(), std::int64_t{key.size} * key.size + key.hop,
                      static_cast<double>(key.hop) / config.sampleRate, [this] { return runTask(); });
}

void Group::post(Update update) {
    SPECTRAIL_ASSERT(!isAudioThread());
    std::optional<Update> replaced; // destroyed after the lock is released
    const std::scoped_lock lock(mutex_);
    if (pending_)
        reuseProcessors(pending_->subgroups, update.subgroups);
    replaced = std::exchange(pending_, std::move(update));
    if (task_)
        task_->wake();
}

Group::Statistics Group::statistics() const {
    const std::scoped_lock lock(mutex_);
    // Behind a long tail delay, hops can be skipped without the audio thread ever finding one missing.
    return {std::max<std::int64_t>(lateBlocks_, skippedBlocks_), load_.load(), failure_};
}

void Group::collectGarbage() {
    std::vector<Update> garbage; // destroyed after the lock is released
    const std::scoped_lock lock(mutex_);
    garbage.swap(garbage_);
}

std::future<void> Group::flushCaptures() {
    const std::scoped_lock lock(mutex_);
    run();
    return hasFailed() ? std::promise<void>().get_future()
                       : flushes_.emplace(fed_, std::promise<void>())->second.get_future();
}

void Group::run() {
    if (task_)
        return task_->wake();
    while (computeBatch()) {
    }
}

/// One batch at a time, so that groups which share threads take turns.
bool Group::runTask() {
    try {
        return !hasFailed() && computeBatch();
    } catch (const std::exception& error) {
        const std::scoped_lock lock(mutex_);
        failure_ = error.what();
        giveUp();
        return false;
    }
}

void Group::applyUpdate() {
    std::unique_lock lock(mutex_);
    if (!pending_)
        return;
    Update update = std::move(*pending_);
    pending_.reset();
    lock.unlock();

    handOver(current_.subgroups, update.subgroups);
    std::swap(current_, update);
    longestRingFrames_ = 0;
    for (const Subgroup& subgroup : current_.subgroups)
        for (const auto& track : subgroup.tracks())
            longestRingFrames_ = std::max(longestRingFrames_, track->ring.capacity());
    if (config_.live)
        view_.update(current_.subgroups, finished(), true); // the next hop may be seconds away

    lock.lock();
    garbage_.push_back(std::move(update));
}

/// Returns false if there was nothing to do.
bool Group::computeBatch() {
    SPECTRAIL_ASSERT(!isAudioThread());
    const Position fed = fed_.load(std::memory_order_acquire); // first, so that the update that goes with it is seen
    applyUpdate();
    const Position origin = origin_;
    const Position start = finished();
    if (start < origin) {
        for (Subgroup& subgroup : current_.subgroups)
            subgroup.reset(start);
        setFinished(origin);
        return true;
    }
    if (fed - start < hop())
        return captureNext(start);

    const Position patience =
        config_.tailsCanBeLate() ? std::min(current_.shortestDelayFrames, input_.ring.capacity() / 2) : never;
    const bool lost = start < lostUntil_;
    const Batch batch = lost ? Batch{hop(), true} : nextBatch(shape_, start, fed, patience);
    const Position end = start + batch.frames;
    const bool rested = end <= silentUntil();

    if (config_.tailsCanBeLate()) // A tail that cannot keep up is not heard, and must leave the window time to draw.
        suspendRank(load_.load() > 1);
    const auto began = std::chrono::steady_clock::now();
    std::vector<Subgroup>& subgroups = current_.subgroups;
    pool_.forEach(static_cast<int>(subgroups.size()), rested ? 1 : pool_.threads(), [&](int index, int /*worker*/) {
        Subgroup& subgroup = subgroups[index];
        subgroup.compute(origin, start, lost ? silence_.view() : inputOf(subgroup, start, batch.frames), batch.skipped);
    });
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - began;

    if (!batch.skipped)
        load_.add(spent.count(), static_cast<double>(batch.frames) / shape_.sampleRate);
    else if (!rested)
        skippedBlocks_ += batch.frames / hop();
    noteRest(end);
    setFinished(end);
    if (!batch.skipped || rested) {
        // A render's voices stay, so nobody asks how loud they are, and this pass would not be shared among threads.
        for (Subgroup& subgroup : subgroups)
            subgroup.observe(start, batch.frames, config_.live);
        view_.update(subgroups, end, false);
    }
    if (fed_ - end >= hop()) // it may never have time to spare
        captureNext(end);
    return true;
}

/// Returns false if no capture was due. A flush captures all that are.
bool Group::captureNext(Position start) {
    const auto captureOne = [&] {
        return std::ranges::any_of(current_.subgroups, [&](Subgroup& subgroup) { return subgroup.captureNext(start); });
    };
    std::unique_lock lock(mutex_);
    if (flushes_.empty() || flushes_.begin()->first >= start + hop()) {
        lock.unlock();
        return captureOne();
    }
    auto flush = flushes_.extract(flushes_.begin());
    lock.unlock();
    while (captureOne()) {
    }
    flush.mapped().set_value();
    return true;
}

/// An input that has just been added takes what came before it from the group's own.
ConstStereoView Group::inputOf(const Subgroup& subgroup, Position start, int frames) {
    const ConstStereoView shared = input_.ring.run(start, frames);
    SPECTRAIL_ASSERT(shared.frames == frames);
    InputRing* own = subgroup.input();
    if (own == nullptr)
        return shared;
    const StereoView run = own->ring.run(start, frames);
    copy(shared.first(static_cast<int>(std::clamp<Position>(own->writtenFrom - start, 0, frames))), run);
    return run;
}

void Group::noteRest(Position end) {
    if (!std::ranges::all_of(current_.subgroups,
                             [](const Subgroup& subgroup) { return subgroup.processor->isSilent(); }))
        soundedUntil_ = end;
    else if (end > soundedUntil_ + longestRingFrames_ + Position{2} * shape_.maxHops * hop())
        restingAt_.store(end, std::memory_order_relaxed);
}

} // namespace spectrail
