#include "engine/schedule/TailAllocator.h"

#include "engine/base/Units.h"
#include "engine/model/Parameter.h"
#include "engine/model/Resolution.h"
#include "engine/schedule/Deadlines.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <iterator>
#include <map>
#include <memory>
#include <optional>
#include <utility>

namespace spectrail {
namespace {

/// The tail of a voice that is gone has no knobs any more. It rings as it was for this long, and is then damped.
constexpr double undampedMs = 5000;

/// Browsing presets must not pile up work without bound. This many may ring beside one whole preset.
constexpr std::ptrdiff_t spareReleasedTails = 8;

/// A tail has ended after this much silence, and no sooner after its release.
constexpr double graceMs = 250;

/// Tails that have faded wait this long for others of their group, since each drop takes a new processor.
constexpr double dropDelayMs = 2000;

bool sameVoice(const Tail& a, const Tail& b) {
    return a.key.deck == b.key.deck && a.voice.id == b.voice.id;
}

bool isMoved(Control control, const Voice& voice, const Scene& scene) {
    return std::ranges::count(voice.modulators, control, &Modulator::target) > 0 ||
           std::ranges::count(scene.automation, control, &Automation::control) > 0;
}

void damp(Tail& tail) {
    tail.damped = true;
    tail.voice.mode = FollowerMode::Exponential;
    tail.voice.tilt = 0;
    tail.voice.decayMs = std::min(tail.voice.decayMs, dampedDecayMs);
    tail.voice.decayCurve.clear();
}

void fadeOut(Tail& tail, Position now, std::uint64_t nextSerial) {
    tail.stage = Tail::Stage::FadingOut;
    tail.fadeStartedAt = now;
    tail.silentFromSerial = nextSerial;
    tail.summable = false;
}

} // namespace

void TailAllocator::assign(const Scene& scene, int deviceFrames, Position now) {
    epoch_ = scene.epoch;
    std::vector<Tail> next = activeTails(scene, deviceFrames);
    findState(scene, next);
    for (Tail& active : next) {
        active.startedAt = now;
        const auto same = std::ranges::find_if(tails_, [&](const Tail& tail) {
            return sameVoice(tail, active) && tail.key == active.key && tail.ringFrames >= framesInUse(active) &&
                   tail.stage != Tail::Stage::FadingOut;
        });
        if (same == tails_.end())
            continue;
        active.startedAt = same->startedAt;
        active.ringFrames = same->ringFrames;
        active.number = same->number;
        active.track = same->track;
        active.player = same->player;
        active.input = same->input;
        active.sum = same->sum;
        active.design = same->design;
        active.sends = active.sends || same->sends; // its envelopes stay with the input that they have heard
        active.summable = active.summable && !active.sends;
        tails_.erase(same);
    }
    for (Tail& tail : tails_)
        release(tail, next, now);
    std::ranges::move(tails_, std::back_inserter(next));
    std::ranges::stable_sort(next, {}, [](const Tail& tail) { return tail.key.deck; });
    tails_ = std::move(next);

    // A released tail keeps its delay, unless its group or the device has since come to need more.
    const std::map<GroupKey, Deadline> deadlines = deadlinesOf(tails_, config_, *backend_, deviceFrames);
    for (Tail& tail : tails_)
        if (tail.stage != Tail::Stage::Active)
            tail.delayFrames = std::min(std::max(tail.delayFrames, deadlines.at(tail.key).shortestDelayFrames),
                                        tail.ringFrames - config_.blockFrames);
}

std::vector<Tail> TailAllocator::activeTails(const Scene& scene, int deviceFrames) const {
    std::vector<Tail> tails;
    for (const Deck deck : {Deck::A, Deck::B}) {
        const std::optional<Preset>& preset = scene.decks[indexOf(deck)];
        for (int index = 0; preset && index < std::ssize(preset->voices); ++index) {
            const Voice& stored = preset->voices[index];
            const Voice voice = atRate(stored, preset->referenceRate, config_.sampleRate);
            const int window = voice.windowSamples() < voice.size ? voice.window : 0;
            const int rateOctaves = std::ilogb(voice.size) - std::ilogb(stored.size);
            tails.push_back({.voice = voice,
                             .index = index,
                             .audible = isAudible(*preset, voice),
                             .key = {deck, scene.epoch, voice.size, voice.hopSamples(), window, rateOctaves},
                             .sends = voice.erSend > 0 || isMoved(Control::ErSend, voice, scene),
                             .levelMoves = isMoved(Control::TailLevel, voice, scene)});
        }
    }

    const std::map<GroupKey, Deadline> deadlines = deadlinesOf(tails, config_, *backend_, deviceFrames);
    for (Tail& tail : tails) {
        const Deadline& deadline = deadlines.at(tail.key);
        tail.delayFrames =
            std::max(msToFrames(tail.voice.tailDelayMs, config_.sampleRate), deadline.shortestDelayFrames);
        tail.summable = !tail.sends && !tail.levelMoves && tail.delayFrames <= deadline.longestSummedDelayFrames;
        // Live, the delay has room to grow before it takes a longer ring, and with that a new tail.
        const int headroom = config_.live ? msToFrames(250, config_.sampleRate) : 0;
        tail.ringFrames = StereoRing::capacityFor(framesInUse(tail) + headroom);
    }
    return tails;
}

/// A voice keeps its moving values for as long as any of its tails lives, and a preset as long as any of its voices.
void TailAllocator::findState(const Scene& scene, std::vector<Tail>& active) const {
    std::array<std::shared_ptr<Loaded<PresetMotion>>, 2> presets;
    for (const Tail& tail : tails_) {
        const auto same = std::ranges::find_if(
            active, [&](const Tail& other) { return sameVoice(tail, other) && !other.voiceState; });
        const bool taken = std::ranges::count(active, tail.voiceState, &Tail::voiceState) > 0;
        if (same == active.end() || taken)
            continue;
        same->voiceState = tail.voiceState;
        if (auto& preset = presets[indexOf(tail.key.deck)]; !preset)
            preset = tail.presetState;
    }
    for (Tail& tail : active) {
        const int deck = indexOf(tail.key.deck);
        const ControlValues values = controlValues(*scene.decks[deck], tail.index);
        if (!presets[deck])
            presets[deck] = std::make_shared<Loaded<PresetMotion>>(values);
        tail.presetState = presets[deck];
        if (!tail.voiceState)
            tail.voiceState = std::make_shared<Loaded<VoiceMotion>>(values);
    }
}

void TailAllocator::release(Tail& tail, const std::vector<Tail>& active, Position now) const {
    if (tail.stage == Tail::Stage::Active) {
        tail.stage = Tail::Stage::Released;
        tail.releasedAt = now;
        tail.index = -1;
        // It finishes the hop that it is in, unless it was only a huge size that a knob swept past.
        tail.listensUntil = now - tail.startedAt >= std::min(tail.key.hop, config_.sampleRate) ? now : 0;
    }
    const auto current = std::ranges::find(active, tail.voiceState, &Tail::voiceState);
    tail.inPreset = current != active.end();
    if (!tail.inPreset) {
        tail.dampAt = std::min(tail.dampAt, now + msToFrames(undampedMs, config_.sampleRate));
        return;
    }
    tail.voice = current->voice;
    tail.voice.size = tail.key.size;
    tail.voice.hop = tail.key.hop;
    tail.voice.window = tail.key.window;
    tail.presetState = current->presetState;
    tail.summable = tail.summable && !current->levelMoves;
    tail.dampAt = never;
    tail.damped = false;
}

bool TailAllocator::reclaim(Position now, std::uint64_t settledSerial, std::uint64_t nextSerial) {
    bool changed = dropFaded(now, settledSerial);
    for (Tail& tail : tails_) {
        if (tail.stage != Tail::Stage::Released)
            continue;
        if (tail.key.epoch != epoch_ || hasEnded(tail, now)) {
            fadeOut(tail, now, nextSerial);
        } else if (now >= tail.dampAt && !tail.damped) {
            damp(tail);
            changed = true;
        }
    }
    stealQuietest(now, nextSerial);
    return changed || std::ranges::count(tails_, nextSerial, &Tail::silentFromSerial) > 0;
}

/// Only silence that has been computed counts: a group that is late says nothing about its tails.
bool TailAllocator::hasEnded(const Tail& tail, Position now) const {
    const int grace = msToFrames(graceMs, config_.sampleRate);
    const Position observed = tail.track->observedUntil;
    const Position audible = tail.track->audibleUntil;
    const bool frozen = tail.inPreset && tail.voiceState->motion.inForce()[Control::Freeze] >= 0.5;
    if (frozen && audible > 0) // it may only be outside the band for now
        return false;
    return observed >= tail.listensUntil && observed > audible + grace &&
           now > std::max(audible + tail.delayFrames + tail.key.hop, tail.releasedAt) + grace;
}

bool TailAllocator::dropFaded(Position now, std::uint64_t settledSerial) {
    const auto silent = [&](const Tail& tail) {
        return tail.stage == Tail::Stage::FadingOut && tail.silentFromSerial <= settledSerial;
    };
    const auto due = [&](const Tail& tail) {
        const auto follows = [&](const Tail& other) {
            return other.key == tail.key && other.stage == Tail::Stage::Released;
        };
        return silent(tail) && (now > tail.fadeStartedAt + msToFrames(dropDelayMs, config_.sampleRate) ||
                                std::ranges::none_of(tails_, follows));
    };
    return std::ranges::any_of(tails_, due) && std::erase_if(tails_, silent) > 0;
}

void TailAllocator::stealQuietest(Position now, std::uint64_t nextSerial) {
    std::vector<std::pair<double, Tail*>> released;
    std::map<Position, std::ptrdiff_t> releasedTogether;
    std::ptrdiff_t room = std::ranges::count(tails_, Tail::Stage::Active, &Tail::stage);
    for (Tail& tail : tails_) {
        if (tail.stage != Tail::Stage::Released)
            continue;
        const ControlValues& values = tail.voiceState->values;
        released.emplace_back(values[Control::Audible] * tail.track->recentPeak * levelGain(values[Control::TailLevel]),
                              &tail);
        room = std::max(room, ++releasedTogether[tail.releasedAt] + spareReleasedTails);
    }
    std::ranges::sort(released, std::greater{});
    for (std::ptrdiff_t quietest = room; quietest < std::ssize(released); ++quietest)
        fadeOut(*released[quietest].second, now, nextSerial);
}

/// The ring spans from the oldest frame that a block reads to the newest input.
int TailAllocator::framesInUse(const Tail& tail) const {
    return tail.delayFrames + config_.blockFrames;
}

} // namespace spectrail
