#include "engine/schedule/Deadlines.h"

#include "engine/base/Units.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <set>

namespace spectrail {
namespace {

/// What a desktop kernel may keep a thread without real-time rights waiting.
constexpr double wakeUpSeconds = 0.015;

/// Eight notes add about as much work as this many summed voices.
constexpr int voicesPerChord = 3;

double hopSecondsOf(const GroupKey& key, int longestSummedDelayFrames, const std::vector<Tail>& tails,
                    const EngineConfig& config, const TailBackend& backend) {
    GroupShape shape = key.shape(config);
    int senders = 0;
    int chordVoices = 0;
    int apart = 1; // the selected voice
    std::set<int> sums;
    for (const Tail& tail : tails) {
        const TailRequest& request = tail.request;
        if (request.key != key)
            continue;
        ++(request.sends ? senders : shape.voices);
        chordVoices += request.voice.keys ? voicesPerChord : 0;
        const int delay = std::max(msToFrames(request.voice.tailDelayMs, config.sampleRate), key.hop);
        if (!request.sends && (request.levelMoves || delay > longestSummedDelayFrames))
            ++apart;
        else if (!request.sends)
            sums.insert(delay);
    }
    const int inverses = std::min(shape.voices, apart + static_cast<int>(sums.size()));
    shape.voices += chordVoices;
    const double shared = shape.voices == 0 ? 0 : backend.estimatedHopSeconds(shape, inverses);
    return shared + senders * backend.estimatedHopSeconds(key.shape(config, 1), 1);
}

int shortestDelayOf(const GroupKey& key, const std::map<GroupKey, Deadline>& groups, const EngineConfig& config,
                    int deviceFrames) {
    if (!config.live)
        return key.hop;
    // While a group computes, each other one gets no more of the processor than it does.
    double seconds = 0;
    for (const auto& [other, group] : groups)
        if (other.deck == key.deck)
            seconds += std::min(groups.at(key).hopSeconds, group.hopSeconds);
    // A group that needs longer than its hop can never keep up, so waiting longer than two would not help.
    const double computingFrames = std::min(seconds * config.sampleRate, 2.0 * key.hop);
    if (config.waitsForTails)
        return key.hop + static_cast<int>(std::ceil(computingFrames));
    return key.hop + deviceFrames + lateFadeFrames +
           static_cast<int>(std::ceil(wakeUpSeconds * config.sampleRate + computingFrames));
}

} // namespace

std::map<GroupKey, Deadline> deadlinesOf(const std::vector<Tail>& tails, const EngineConfig& config,
                                         const TailBackend& backend, int deviceFrames) {
    std::map<GroupKey, Deadline> deadlines;
    const auto sumUpTo = [&](const GroupKey& key, int delayFrames) {
        deadlines[key] = {0, delayFrames, hopSecondsOf(key, delayFrames, tails, config, backend)};
    };
    const int slowestFrames =
        config.sceneIsFinal ? std::numeric_limits<int>::max() : msToFrames(slowestLevelMs, config.sampleRate);
    for (const Tail& tail : tails)
        if (!deadlines.contains(tail.key()))
            sumUpTo(tail.key(), slowestFrames - tail.key().hop);

    // A group that is too slow for sums even with them must do without, and takes longer for it.
    for (const auto& [key, deadline] : deadlines)
        if (shortestDelayOf(key, deadlines, config, deviceFrames) > deadline.longestSummedDelayFrames)
            sumUpTo(key, 0);
    for (auto& [key, deadline] : deadlines)
        deadline.shortestDelayFrames = shortestDelayOf(key, deadlines, config, deviceFrames);
    return deadlines;
}

} // namespace spectrail
