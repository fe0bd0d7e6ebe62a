#include "engine/schedule/Roster.h"

#include "engine/base/Units.h"
#include "engine/schedule/Deadlines.h"

namespace spectrail {
namespace {

/// The tail of a voice that is gone has no knobs any more. It rings as it was for this long, and is then made to end.
constexpr double orphanMs = 5000;
constexpr double hurriedDecayMs = 3000;

/// Browsing presets must not pile up work without bound. This many may ring beside one whole preset.
constexpr std::ptrdiff_t spareRingingTails = 8;

/// A tail is taken for dead after this much silence, and no sooner after it stopped listening.
constexpr double graceMs = 250;

/// Tails that have left wait this long for others of their group, since each departure takes a new processor.
constexpr double departureMs = 2000;

void ringOut(Tail& tail, const Scene& scene, Position now, int sampleRate) {
    if (tail.stage == Tail::Stage::Listening) {
        tail.stage = Tail::Stage::RingingOut;
        tail.retiredAt = now;
        tail.index = -1;
        // It finishes the hop that it is in, unless it was only a huge size that a knob swept past.
        tail.listensUntil = now - tail.bornAt >= std::min(tail.key.hop, sampleRate) ? now : 0;
    }
    if (const std::optional<Preset>& preset = scene.decks[indexOf(tail.deck)]) {
        const auto heir = std::ranges::find(preset->voices, tail.voice.id, &Voice::id);
        if (heir != preset->voices.end()) {
            tail.voice = *heir;
            tail.voice.size = tail.key.size;
            tail.voice.hop = tail.key.hop;
            tail.audible = isAudible(*preset, *heir);
            tail.hurryAt.reset();
            return;
        }
    }
    tail.voice.freeze = false;
    tail.hurryAt = tail.hurryAt.value_or(now + msToFrames(orphanMs, sampleRate));
}

void hurry(Tail& tail) {
    tail.hurryAt = std::numeric_limits<Position>::max();
    tail.voice.mode = FollowerMode::Exponential;
    tail.voice.decayMs = std::min(tail.voice.decayMs, hurriedDecayMs);
    tail.voice.tilt = 0;
    tail.voice.decayCurve.clear();
}

void dismiss(Tail& tail, Position now, std::uint64_t nextSerial) {
    tail.stage = Tail::Stage::Leaving;
    tail.dismissedAt = now;
    tail.silentFromSerial = nextSerial;
}

} // namespace

void Roster::cast(const Scene& scene, int deviceFrames, Position now) {
    epoch_ = scene.epoch;
    std::vector<Tail> next = wantedTails(scene, deviceFrames);
    for (Tail& wanted : next) {
        wanted.bornAt = now;
        const auto same = std::ranges::find_if(tails_, [&](const Tail& tail) {
            return tail.deck == wanted.deck && tail.voice.id == wanted.voice.id && tail.key == wanted.key &&
                   tail.ringFrames >= framesInUse(wanted) && tail.stage != Tail::Stage::Leaving;
        });
        if (same == tails_.end())
            continue;
        wanted.bornAt = same->bornAt;
        wanted.ringFrames = same->ringFrames;
        wanted.track = same->track;
        wanted.player = same->player;
        wanted.design = same->design;
        tails_.erase(same);
    }
    for (Tail& tail : tails_) {
        if (tail.stage != Tail::Stage::Leaving)
            ringOut(tail, scene, now, config_.sampleRate);
        next.push_back(std::move(tail));
    }
    std::ranges::stable_sort(next, {}, &Tail::deck);
    tails_ = std::move(next);

    // A ringing tail keeps its delay, unless its group or the device has since come to need more.
    const std::map<GroupKey, int> shortest = shortestDelays(tails_, deviceFrames);
    for (Tail& tail : tails_)
        if (tail.stage != Tail::Stage::Listening)
            tail.delayFrames =
                std::min(std::max(tail.delayFrames, shortest.at(tail.key)), tail.ringFrames - config_.blockFrames);
}

bool Roster::weed(Position now, std::uint64_t settledSerial, std::uint64_t nextSerial) {
    bool changed = forgetDeparted(now, settledSerial);
    for (Tail& tail : tails_) {
        if (tail.stage != Tail::Stage::RingingOut)
            continue;
        if (tail.key.epoch != epoch_ || hasDied(tail, now)) {
            dismiss(tail, now, nextSerial);
        } else if (tail.hurryAt && now >= *tail.hurryAt) {
            hurry(tail);
            changed = true;
        }
    }
    shedExcess(now, nextSerial);
    return changed || std::ranges::count(tails_, nextSerial, &Tail::silentFromSerial) > 0;
}

/// Only silence that has been computed counts: a group that is late says nothing about its tails.
bool Roster::hasDied(const Tail& tail, Position now) const {
    const int grace = msToFrames(graceMs, config_.sampleRate);
    const Position observed = tail.track->observedUntil;
    const Position audible = tail.track->audibleUntil;
    if (tail.voice.freeze && audible > 0) // it may only be outside the band for now
        return false;
    return observed >= tail.listensUntil && observed > audible + grace &&
           now > std::max(audible + tail.delayFrames + tail.key.hop, tail.retiredAt) + grace;
}

bool Roster::forgetDeparted(Position now, std::uint64_t settledSerial) {
    const auto silent = [&](const Tail& tail) {
        return tail.stage == Tail::Stage::Leaving && tail.silentFromSerial <= settledSerial;
    };
    const auto due = [&](const Tail& tail) {
        const auto follows = [&](const Tail& other) {
            return other.key == tail.key && other.stage == Tail::Stage::RingingOut;
        };
        return silent(tail) && (now > tail.dismissedAt + msToFrames(departureMs, config_.sampleRate) ||
                                std::ranges::none_of(tails_, follows));
    };
    return std::ranges::any_of(tails_, due) && std::erase_if(tails_, silent) > 0;
}

void Roster::shedExcess(Position now, std::uint64_t nextSerial) {
    std::vector<std::pair<float, Tail*>> ringing;
    std::map<Position, std::ptrdiff_t> retiredTogether;
    std::ptrdiff_t room = std::ranges::count(tails_, Tail::Stage::Listening, &Tail::stage);
    for (Tail& tail : tails_) {
        if (tail.stage != Tail::Stage::RingingOut)
            continue;
        ringing.emplace_back(tail.audible ? tail.track->recentPeak * levelGain(tail.voice.tailLevelDb) : 0, &tail);
        room = std::max(room, ++retiredTogether[tail.retiredAt] + spareRingingTails);
    }
    std::ranges::sort(ringing, std::greater{});
    for (std::ptrdiff_t quietest = room; quietest < std::ssize(ringing); ++quietest)
        dismiss(*ringing[quietest].second, now, nextSerial);
}

std::map<GroupKey, int> Roster::shortestDelays(const std::vector<Tail>& tails, int deviceFrames) const {
    const std::map<GroupKey, GroupShape> shapes = shapesOf(tails);
    std::vector<GroupShape> all;
    all.reserve(shapes.size());
    for (const auto& entry : shapes)
        all.push_back(entry.second);
    std::map<GroupKey, int> delays;
    for (const auto& [key, shape] : shapes)
        delays[key] = config_.live ? shortestLiveDelayFrames(shape, all, deviceFrames) : key.hop;
    return delays;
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

    const std::map<GroupKey, int> shortest = shortestDelays(tails, deviceFrames);
    for (Tail& tail : tails) {
        tail.delayFrames = std::max(msToFrames(tail.voice.tailDelayMs, config_.sampleRate), shortest.at(tail.key));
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
