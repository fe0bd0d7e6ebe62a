#include "app/audio/render/SeamWatch.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace spectrail {
namespace {

constexpr std::size_t mostWatchedLoops = 16;
constexpr Position mostSideFrames = 256;
constexpr Position leastSideFrames = 4;
constexpr float sharperBy = 1.5F;
constexpr float inaudibleStep = 1e-4F;

/// In its steps, and then in the steps between those, which show a click under a low sound.
bool breaksInTheMiddle(const float* samples, int count) {
    std::vector<float> steps(samples, samples + count);
    for (const int order : {1, 2}) {
        std::adjacent_difference(steps.begin(), steps.end(), steps.begin());
        float across = 0;
        float elsewhere = 0;
        for (int i = order; i < count; ++i) {
            float& largest = i >= count / 2 && i < count / 2 + order ? across : elsewhere;
            largest = std::max(largest, std::abs(steps[i]));
        }
        if (across > sharperBy * elsewhere + inaudibleStep)
            return true;
    }
    return false;
}

} // namespace

SeamWatch::SeamWatch(const std::vector<Metadata::Loop>& loops, std::size_t pairs) {
    for (const Metadata::Loop& loop : std::span(loops).first(std::min(loops.size(), mostWatchedLoops)))
        for (std::size_t pair = 0;
             pair < pairs && loop.direction != Metadata::Loop::toAndFro && loop.frames >= leastSideFrames; ++pair)
            seams_.push_back({loop, pair, StereoBuffer(2 * static_cast<int>(std::min(loop.frames, mostSideFrames)))});
}

void SeamWatch::add(Position at, std::span<const StereoView> pairs) {
    for (auto& [loop, pair, joined] : seams_) {
        const int side = joined.frames() / 2;
        copyOverlap(at - (loop.frame + loop.frames - side), pairs[pair], joined.first(side));
        copyOverlap(at - loop.frame, pairs[pair], joined.view().from(side));
    }
    framesSeen_ = at + pairs.front().frames;
}

bool SeamWatch::clicks() const {
    return std::ranges::any_of(seams_, [this](const Seam& seam) {
        const ConstStereoView joined = seam.joined.view();
        return seam.loop.frame + seam.loop.frames <= framesSeen_ &&
               (breaksInTheMiddle(joined.left, joined.frames) || breaksInTheMiddle(joined.right, joined.frames));
    });
}

} // namespace spectrail
