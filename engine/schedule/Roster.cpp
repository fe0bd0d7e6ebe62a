#include "engine/schedule/Roster.h"

#include "engine/base/Units.h"
#include "engine/schedule/Deadlines.h"

namespace spectrail {
namespace {

/// The tail of a voice that is gone has no knobs any more, so it must end by itself, and soon.
constexpr double longestOrphanDecayMs = 6000;

/// Browsing presets must not pile up work without bound. There may be as many again as there are voices.
constexpr std::ptrdiff_t leastRoomForRingingTails = 8;

/// A tail is taken for dead after this much silence, and no sooner after it stopped listening.
constexpr double graceMs = 250;

void ringOut(Tail& tail, const Scene& scene, Position now) {
    if (tail.stage == Tail::Stage::Listening) {
        tail.stage = Tail::Stage::RingingOut;
        tail.retiredAt = now;
        tail.index = -1;
    }
    if (const std::optional<Preset>& preset = scene.decks[indexOf(tail.deck)]) {
        const auto heir = std::ranges::find(preset->voices, tail.voice.id, &Voice::id);
        if (heir != preset->voices.end()) {
            tail.voice = *heir;
            tail.voice.size = tail.key.size;
            tail.voice.hop = tail.key.hop;
            tail.audible = isAudible(*preset, *heir);
            return;
        }
    }
    tail.voice.freeze = false;
    tail.voice.decayMs = std::min(tail.voice.decayMs, longestOrphanDecayMs);
}

void dismiss(Tail& tail, std::uint64_t nextSerial) {
    tail.stage = Tail::Stage::Leaving;
    tail.silentFromSerial = nextSerial;
}

} // namespace

void Roster::cast(const Scene& scene, int deviceFrames, Position now) {
    std::vector<Tail> next = wantedTails(scene, deviceFrames);
    for (Tail& wanted : next) {
        const auto same = std::ranges::find_if(tails_, [&](const Tail& tail) {
            return tail.deck == wanted.deck && tail.voice.id == wanted.voice.id && tail.key == wanted.key &&
                   tail.ringFrames >= framesInUse(wanted) && tail.stage != Tail::Stage::Leaving;
        });
        if (same == tails_.end())
            continue;
        wanted.ringFrames = same->ringFrames;
        wanted.track = same->track;
        wanted.player = same->player;
        wanted.design = same->design;
        tails_.erase(same);
    }
    for (Tail& tail : tails_) {
        if (tail.stage != Tail::Stage::Leaving)
            ringOut(tail, scene, now);
        if (tail.key.epoch != scene.epoch)
            tail.audible = false;
        next.push_back(std::move(tail));
    }
    std::ranges::stable_sort(next, {}, &Tail::deck);
    tails_ = std::move(next);
}

bool Roster::weed(Position now, std::uint64_t settledSerial, std::uint64_t nextSerial) {
    const auto gone = std::erase_if(tails_, [&](const Tail& tail) {
        return tail.stage == Tail::Stage::Leaving && tail.silentFromSerial <= settledSerial;
    });
    const int grace = msToFrames(graceMs, config_.sampleRate);
    int epoch = 0;
    for (const Tail& tail : tails_)
        epoch = tail.stage == Tail::Stage::Listening ? tail.key.epoch : epoch;
    for (Tail& tail : tails_) {
        if (tail.stage != Tail::Stage::RingingOut)
            continue;
        const Position lastHeard = tail.track->audibleUntil + tail.delayFrames + 2 * Position{tail.key.hop};
        if (tail.key.epoch != epoch || now > std::max(lastHeard, tail.retiredAt) + grace)
            dismiss(tail, nextSerial);
    }
    shedExcess(nextSerial);
    return gone > 0 || std::ranges::count(tails_, nextSerial, &Tail::silentFromSerial) > 0;
}

void Roster::shedExcess(std::uint64_t nextSerial) {
    std::vector<std::pair<float, Tail*>> ringing;
    for (Tail& tail : tails_)
        if (tail.stage == Tail::Stage::RingingOut)
            ringing.emplace_back(tail.track->recentPeak * levelGain(tail.voice.tailLevelDb), &tail);
    // The larger of what plays now and what has just left, so that one big preset can ring out whole.
    Position latest = 0;
    for (const auto& entry : ringing)
        latest = std::max(latest, entry.second->retiredAt);
    const std::ptrdiff_t room = std::max(
        {leastRoomForRingingTails, std::ranges::count(tails_, Tail::Stage::Listening, &Tail::stage),
         std::ranges::count_if(ringing, [&](const auto& entry) { return entry.second->retiredAt == latest; })});
    std::ranges::sort(ringing, std::greater{});
    for (std::ptrdiff_t quietest = room; quietest < std::ssize(ringing); ++quietest)
        dismiss(*ringing[quietest].second, nextSerial);
}

std::map<GroupKey, GroupShape> Roster::shapesOf(const std::vector<Tail>& tails) const {
    std::map<GroupKey, GroupShape> shapes;
    for (const Tail& tail : tails) {
        const GroupKey& key = tail.key;
        const GroupShape empty{config_.sampleRate, key.size, key.hop, 0,
                               hopsPerCall(key.size, key.hop, config_.blockFrames)};
        ++shapes.try_emplace(key, empty).first->second.voices;
    }
    return shapes;
}

std::vector<Tail> Roster::wantedTails(const Scene& scene, int deviceFrames) const {
    std::vector<Tail> tails;
    for (const Deck deck : {Deck::A, Deck::B}) {
        const std::optional<Preset>& preset = scene.decks[indexOf(deck)];
        for (int index = 0; preset && index < std::ssize(preset->voices); ++index) {
            const Voice& voice = preset->voices[index];
            const bool sends = voice.erSend > 0;
            tails.push_back(
                {.deck = deck,
                 .voice = voice,
                 .index = index,
                 .audible = isAudible(*preset, voice),
                 .key = {scene.epoch, voice.size, voice.hopSamples(), sends ? deck : Deck::A, sends ? voice.id : 0}});
        }
    }

    const std::map<GroupKey, GroupShape> shapes = shapesOf(tails);
    std::vector<GroupShape> all;
    all.reserve(shapes.size());
    for (const auto& entry : shapes)
        all.push_back(entry.second);
    for (Tail& tail : tails) {
        const int shortest =
            config_.live ? shortestLiveDelayFrames(shapes.at(tail.key), all, deviceFrames) : tail.key.hop;
        tail.delayFrames = std::max(msToFrames(tail.voice.tailDelayMs, config_.sampleRate), shortest);
        // Live, the delay has room to grow before it takes a longer ring, and with that a new tail.
        const int headroom = config_.live ? msToFrames(250, config_.sampleRate) : 0;
        tail.ringFrames = StereoRing::capacityFor(framesInUse(tail) + headroom);
    }
    return tails;
}

/// The ring spans from the oldest frame that a block reads to the newest input.
int Roster::framesInUse(const Tail& tail) const {
    return tail.delayFrames + config_.blockFrames;
}

} // namespace spectrail
