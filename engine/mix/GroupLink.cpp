#include "engine/mix/GroupLink.h"

#include "engine/base/Assert.h"
#include "engine/mix/MixKernels.h"
#include "engine/motion/Smoother.h"

#include <algorithm>

namespace spectrail {
namespace {

/// How far a group may fall behind by choice: at rest, or while a plug-in's host runs ahead. Input and values for
/// that long always fit.
int slackFrames(int hop, int sampleRate) {
    return hop * std::clamp(sampleRate / 2 / hop, 1, GroupLink::mostQueuedHops / 2);
}

} // namespace

GroupLink::GroupLink(const GroupShape& shape, const EngineConfig& config, float inputGain)
    : shape_(shape), config_(config), input_(inputFrames(shape, config)), inputGain_(inputGain) {}

int GroupLink::inputFrames(const GroupShape& shape, const EngineConfig& config) {
    return shape.maxHops * shape.hop + config.blockFrames + (config.live ? std::max(shape.hop, shape.sampleRate) : 0);
}

int GroupLink::queuedHops(int hop, const EngineConfig& config) {
    const int lagFrames = config.live ? slackFrames(hop, config.sampleRate) : 0;
    return std::min((lagFrames + tickFrames(config.sampleRate)) / hop + 4, mostQueuedHops);
}

Position GroupLink::progress() const {
    const Position computed = finished();
    const Position silent = silentUntil();
    return silent - computed < slackFrames(hop(), shape_.sampleRate) ? std::max(computed, silent) : computed;
}

void GroupLink::write(InputRing& target, Position position, ConstStereoView input) {
    const Position end = position + input.frames;
    if (firstFed_ < 0) {
        firstFed_ = position;
        finished_.store(position - position % hop(), std::memory_order_release);
    }
    if (target.writtenFrom.load(std::memory_order_relaxed) == never)
        target.writtenFrom.store(position, std::memory_order_relaxed);
    if (config_.live && peakOf(input) > 0)
        expectSound(end);
    if (end - finished() > target.ring.capacity()) {
        SPECTRAIL_ASSERT(config_.live);
        lostUntil_ = end;
        return;
    }

    for (int done = 0; done < input.frames;) {
        const StereoView run = target.ring.run(position + done, input.frames - done);
        if (inputGain_ == 1) {
            copy(input.slice(done, run.frames), run);
        } else {
            clear(run);
            addScaled(input.slice(done, run.frames), inputGain_, run);
        }
        done += run.frames;
    }
    fadeIn(target.ring, position, input.frames);
}

/// A group that joins a running stream would otherwise hear a step, and answer with a burst of noise.
void GroupLink::fadeIn(StereoRing& ring, Position position, int frames) const {
    const int fadeFrames = firstFed_ == origin_ ? 0 : std::min(size(), shape_.sampleRate / 10);
    for (Position at = position; at < std::min(position + frames, firstFed_ + fadeFrames); ++at) {
        const float along = static_cast<float>(at - firstFed_) / static_cast<float>(fadeFrames);
        const float gain = along * along * (3 - 2 * along);
        const StereoView frame = ring.run(at, 1);
        *frame.left *= gain;
        *frame.right *= gain;
    }
}

void GroupLink::feed(Position position, ConstStereoView input) {
    const Position end = position + input.frames;
    SPECTRAIL_ASSERT(position == fed_ || fed_ <= origin_); // once begun, the input has no gaps
    write(input_, position, input);
    fed_.store(end, std::memory_order_release);
    if (!config_.live)
        return;

    // At rest its thread is woken only now and then, to keep up with the silence.
    const Position wholeHops = end - end % hop();
    const bool rests = !config_.waitsForTails && restingAt_.load(std::memory_order_relaxed) >= soundUntil_;
    if (rests)
        silentUntil_.store(wholeHops, std::memory_order_relaxed);
    if (wholeHops - wokenAt_ >= (rests ? slackFrames(hop(), shape_.sampleRate) : hop())) {
        wokenAt_ = wholeHops;
        run();
    }
}

void GroupLink::expect(Position position) {
    const Position from = std::max({finished(), silentUntil(), countedUntil_});
    if (position <= from)
        return;
    const Position blocks = (position - from + hop() - 1) / hop();
    countedUntil_ = from + blocks * hop();
    lateBlocks_.fetch_add(blocks, std::memory_order_relaxed);
}

void GroupLink::await(Position position) {
    const Position fed = fed_.load(std::memory_order_relaxed);
    const Position needed = std::max(position, fed - fed % hop() - slackFrames(hop(), shape_.sampleRate));
    SPECTRAIL_ASSERT(needed <= fed - fed % hop()); // a tail delay is at least a hop
    waitUntilFinished(needed);
}

void GroupLink::countFrom(Position origin) {
    if (origin == origin_)
        return;
    if (firstFed_ < 0) { // it has nothing to clear
        finished_ = origin;
        origin_ = origin;
        return;
    }
    origin_ = firstFed_ = origin;
    run();
}

void GroupLink::awaitOrigin() {
    waitUntilFinished(origin_);
}

void GroupLink::waitUntilFinished(Position position) {
    while (finished() < position && !failed_)
        advanced_.wait();
}

void GroupLink::setFinished(Position position) {
    SPECTRAIL_ASSERT(position % hop() == 0 && position <= std::max<Position>(fed_, origin_));
    finished_ = position;
    advanced_.signal();
}

void GroupLink::giveUp() {
    failed_ = true;
    advanced_.signal();
}

} // namespace spectrail
