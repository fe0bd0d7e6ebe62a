#include "engine/schedule/HeldSounds.h"

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <thread>
#include <tuple>

namespace spectrail {
namespace {

using namespace std::chrono_literals;

/// An audio thread that has not met an event after this long is taken to stand still, as a host's may.
constexpr auto longestBuffer = 250ms;
constexpr auto longestWait = 3s;

/// Null unless the tail is active and the scene has its voice.
const Voice* voiceOf(const Tail& tail, const Scene& scene) {
    const std::optional<Preset>& preset = scene.decks[indexOf(tail.key().deck)];
    const int index = tail.request.index;
    const bool isThere =
        preset && index >= 0 && index < std::ssize(preset->voices) && preset->voices[index].id == tail.request.voice.id;
    return isThere ? &preset->voices[index] : nullptr;
}

void askForTake(const Lineup& lineup, const Tail& tail, Cause cause) {
    tail.resources.track->askedCause = cause;
    tail.resources.track->isAskedToTake = true;
    if (Group& group = *lineup.groups.at(tail.key()); group.isLive())
        group.run();
}

template <class Condition>
void waitUntilAll(const std::vector<const Tail*>& tails, std::chrono::milliseconds most, const Condition& holds) {
    const auto deadline = std::chrono::steady_clock::now() + most;
    while (!std::ranges::all_of(tails, [&](const Tail* tail) { return holds(*tail->resources.track); }) &&
           std::chrono::steady_clock::now() < deadline)
        std::this_thread::sleep_for(1ms);
}

} // namespace

bool lacksHeldSound(const Lineup& lineup, const Scene& scene) {
    return std::ranges::any_of(lineup.tails, [&](const Tail& tail) {
        const Voice* voice = voiceOf(tail, scene);
        return voice != nullptr && tail.lacksSoundOf(*voice);
    });
}

void loadHeldSounds(const Lineup& lineup, const Scene& scene, int sampleRate) {
    std::map<std::tuple<std::uint64_t, int, int>, std::shared_ptr<const StereoBuffer>> laid; // duplicates share theirs
    for (const Tail& tail : lineup.tails) {
        const Voice* voice = voiceOf(tail, scene);
        HeldSlot& slot = tail.resources.track->held;
        if (voice == nullptr || voice->held == slot.loaded())
            continue;
        const GroupKey& key = tail.key();
        auto& envelopes = laid[{voice->held.checksum(), key.size, key.rateOctaves}];
        if (voice->held && !envelopes)
            envelopes =
                std::make_shared<const StereoBuffer>(voice->held.envelopesFor(key.size, sampleRate, key.rateGain()));
        slot.load({voice->held, envelopes});
        // A thaw and a new freeze have come in one scene, so the tail has met neither.
        if (!voice->held && voice->holds() && tail.resources.track->sentHold.load().isOn)
            askForTake(lineup, tail, Cause::User);
    }
}

std::vector<TakenSound> takeHeldSounds(const Lineup& lineup) {
    std::vector<TakenSound> taken;
    for (const auto& [request, life, resources] : lineup.tails)
        if (const HeldSlot::Content content = resources.track->held.tell();
            content.untold && !life.fadesOut() && !life.isSuperseded())
            taken.push_back(
                {request.key.deck, request.voice.id, request.key.epoch, content.sound, content.untold == Cause::User});
    return taken;
}

void awaitHeldSounds(const Lineup& lineup, const Scene& scene) {
    std::vector<const Tail*> all;
    std::vector<const Tail*> empty;
    for (const Tail& tail : lineup.tails) {
        all.push_back(&tail);
        const Voice* voice = voiceOf(tail, scene);
        if (voice != nullptr && voice->holds() && !voice->held && tail.resources.track->audibleUntil > longAgo)
            empty.push_back(&tail);
    }
    const auto hasMetTheFreeze = [](const TailTrack& track) { return track.sentHold.load().isOn; };
    waitUntilAll(empty, longestBuffer, hasMetTheFreeze);
    for (const Tail* tail : empty)
        if (!hasMetTheFreeze(*tail->resources.track))
            askForTake(lineup, *tail, Cause::StoppedHost);
    waitUntilAll(all, longestWait, [](const TailTrack& track) {
        const Hold sent = track.sentHold;
        return !track.isAskedToTake && (!sent.isOn || track.answeredHolds == sent.changes);
    });
}

} // namespace spectrail
