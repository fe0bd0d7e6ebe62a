#include "engine/schedule/Lineup.h"

#include <algorithm>
#include <map>
#include <memory>
#include <utility>
#include <vector>

namespace spectrail {
namespace {

/// What a sum already holds moves in time with most of its voices, as a tail of their own would.
void followDelay(Sum& sum, const std::vector<Tail>& tails, const EngineConfig& config) {
    std::map<int, int> votes;
    for (const Tail& tail : tails)
        if (tail.resources.sum == sum.track &&
            tail.request.delayFrames + config.blockFrames <= sum.track->ring.capacity())
            ++votes[tail.request.delayFrames];
    int most = votes[sum.delayFrames];
    for (const auto& [delayFrames, count] : votes)
        if (count > most) {
            most = count;
            sum.delayFrames = delayFrames;
        }
}

bool mayJoin(const Tail& tail, const Sum& sum) {
    return tail.request.summable && !tail.request.sends && !tail.life.fadesOut() && sum.belongsWith(tail) &&
           sum.delayFrames == tail.request.delayFrames;
}

} // namespace

void Lineup::assignSums(const EngineConfig& config, Position now) {
    std::erase_if(sums, [&](const Sum& sum) {
        const bool playedOut = now > sum.usedUntil + sum.track->ring.capacity() + sum.key.hop + config.sampleRate;
        return playedOut || std::ranges::none_of(tails, [&](const Tail& tail) { return sum.belongsWith(tail); });
    });
    for (Sum& sum : sums) {
        followDelay(sum, tails, config);
        sum.usedUntil = std::min(sum.usedUntil, now);
    }

    for (Tail& tail : tails) {
        tail.resources.sum = nullptr;
        auto sum = std::ranges::find_if(sums, [&](const Sum& known) { return mayJoin(tail, known); });
        if (sum == sums.end()) {
            Sum added{tail.key(), tail.request.preset, tail.request.delayFrames};
            const auto joins = [&](const Tail& other) { return other.request.audible && mayJoin(other, added); };
            if (!mayJoin(tail, added) || std::ranges::count_if(tails, joins) < 2)
                continue;
            // It starts empty, and its voices sound already: a fade-in would be a dip.
            added.track = std::make_shared<TailTrack>(StereoRing(tail.resources.ringFrames), 0, ControlValues{},
                                                      TailPlayer::Sound{added.delayFrames, 1});
            sum = sums.insert(sum, std::move(added));
        }
        sum->usedUntil = never;
        tail.resources.sum = sum->track;
    }
}

} // namespace spectrail
