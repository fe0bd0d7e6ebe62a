#include "engine/mix/TailMix.h"

#include <atomic>

namespace spectrail {
namespace {

GainRamp gainOf(const TailMix::Tail& tail) {
    const Smoother& wet = tail.preset->wetGain;
    if (tail.voice == nullptr)
        return {static_cast<float>(wet.from()), static_cast<float>(wet.to())};
    const Smoother& own = tail.voice->motion->tailGain;
    return {static_cast<float>(wet.from() * own.from()), static_cast<float>(wet.to() * own.to())};
}

} // namespace

void TailMix::adopt() {
    for (const Tail& tail : tails_)
        tail.player->change({.tailGain = tail.fadesOut ? 0.0F : 1.0F, .tailDelayFrames = tail.delayFrames});
}

void TailMix::sendValues(const MixSegment& segment, bool keepVoicesApart) {
    const Position segmentEnd = segment.position + segment.input.frames;
    for (const Tail& tail : tails_) {
        if (tail.voice == nullptr)
            continue;
        TailTrack& track = *tail.track;
        const int hop = tail.group->hop();
        for (Position end = (segment.position & -Position{hop}) + hop;
             end <= segmentEnd && track.changesSentUntil <= tail.voice->movesUntil(); end += hop) {
            const bool summed = !keepVoicesApart && end > tail.voice->motion->levelMovesUntil;
            // A full queue means a group that is far behind. It gets the latest values once there is room.
            if (track.changes.try_enqueue({end, tail.voice->valuesAt(end - 1), summed ? tail.sum : nullptr}))
                track.changesSentUntil = end;
        }
    }
}

void TailMix::addTo(const MixSegment& segment, StereoView out) {
    const auto sounds = [&](int index) {
        const Tail& tail = tails_[index];
        const GainRamp gain = gainOf(tail);
        tail.player->meter.report(gain.to * tail.track->summedPeak.load(std::memory_order_relaxed));
        const bool rests = segment.position + out.frames - tail.delayFrames <= tail.group->silentUntil();
        const bool empty = segment.position > tail.track->writtenUntil + tail.track->ring.capacity();
        return !rests && !empty && (gain.from != 0 || gain.to != 0);
    };
    banks_.addTo(out, segment.pool, sounds, [&](int index, int offset, StereoView sum) {
        const Tail& tail = tails_[index];
        // Unless a tail can be late, the frames that are due are finished, and it needs no reserve to fade in.
        const Position finished = tail.group->finished() + (segment.tailsCanBeLate ? 0 : lateFadeFrames);
        StereoArray<VoicePlayer::maxFrames> scratch;
        const MixBlock block = segment.block(segment.plan, offset, sum.frames);
        ConstStereoView sound = tail.player->plainTail(block, finished);
        if (sound.frames == 0) {
            tail.player->play(block, finished, scratch.first(sum.frames));
            sound = scratch.first(sum.frames);
        }
        const GainRamp gain = gainOf(tail);
        tail.player->meter.report(gain.to * addRamped(sound, gain, segment.tick.after(offset), sum));
        if (const StereoView stem = segment.stem(tail.index, offset, sum.frames); stem.frames > 0)
            addRamped(sound, gain, segment.tick.after(offset), stem);
    });
}

} // namespace spectrail
