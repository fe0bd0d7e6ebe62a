#include "engine/schedule/Sums.h"

#include <algorithm>
#include <map>
#include <memory>
#include <utility>

namespace spectrail {
namespace {

/// What a sum already holds moves in time with most of its voices, as a tail of their own would.
void followDelay(Sum& sum, const std::vector<Tail>& tails, const EngineConfig& config) {
    std::map<int, int> votes;
    for (const Tail& tail : tails)
        if (tail.sum == sum.track && tail.delayFrames + config.blockFrames <= sum.track->ring.capacity())
            ++votes[tail.delayFrames];
    int most = votes[sum.delayFrames];
    for (const auto& [delayFrames, count] : votes)
        if (count > most) {
            most = count;
            sum.delayFrames = delayFrames;
        }
}

} // namespace

void assignSums(std::vector<Tail>& tails, std::vector<Sum>& sums, const EngineConfig& config, Position now) {
    std::erase_if(sums, [&](const Sum& sum) {
        const bool playedOut = now > sum.usedUntil + sum.track->ring.capacity() + sum.key.hop + config.sampleRate;
        return playedOut || std::ranges::none_of(tails, [&](const Tail& tail) { return sum.belongsWith(tail); });
    });
    for (Sum& sum : sums) {
        followDelay(sum, tails, config);
        sum.usedUntil = std::min(sum.usedUntil, now);
    }

    for (Tail& tail : tails) {
        tail.sum = nullptr;
        if (!tail.summable)
            continue;
        const auto suits = [](const Sum& sum, const Tail& other) {
            return sum.belongsWith(other) && sum.delayFrames == other.delayFrames;
        };
        auto sum = std::ranges::find_if(sums, [&](const Sum& known) { return suits(known, tail); });
        if (sum == sums.end()) {
            Sum added{tail.key, tail.presetState, tail.delayFrames};
            const auto joins = [&](const Tail& other) {
                return other.summable && other.audible && suits(added, other);
            };
            if (std::ranges::count_if(tails, joins) < 2)
                continue;
            added.track = std::make_shared<GroupTrack>(tail.ringFrames, 0, ControlValues{});
            added.player = playerOf(added.track);
            // It starts empty, and its voices sound already: a fade-in would be a dip.
            added.player->change({.tailGain = 1, .tailDelayFrames = added.delayFrames});
            sum = sums.insert(sum, std::move(added));
        }
        sum->usedUntil = never;
        tail.sum = sum->track;
    }
}

} // namespace spectrail
