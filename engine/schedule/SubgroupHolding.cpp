// How a subgroup takes held sounds from its tails, and starts them from those.

#include "engine/schedule/Subgroup.h"

#include <memory>
#include <optional>
#include <utility>

namespace spectrail {

/// The voice has become frozen and closed, or has ceased to be.
void Subgroup::noteHold(std::size_t index, const Hold& hold) {
    TailTrack& track = *tracks_[index];
    if (!track.hasStarted || !tails_[index].life.isActive())
        return;
    const bool hasSound = track.owedTake || track.held.content().sound;
    if (hold.cause == Cause::Locate && hasSound) {
        track.hasStarted = false;
    } else if (hold.isOn && (!hasSound || hold.cause == Cause::User || hold.cause == Cause::StoppedHost)) {
        track.owedTake = hold.cause;
    } else if (hold.cause == Cause::User) {
        track.owedTake.reset();
        track.held.revert();
    }
}

/// Before a hop whose settings are known.
void Subgroup::prepareEnvelopes(std::size_t index) {
    TailTrack& track = *tracks_[index];
    if (track.owedTake && (!track.hasStarted || !settings_[index].coefficients.standsStill()))
        take(index);
    if (track.hasStarted || !track.hasValues)
        return;
    track.hasStarted = true;
    const HeldSlot::Content held = track.held.content();
    if (!held.sound || !tails_[index].life.isActive())
        return;

    std::shared_ptr<const StereoBuffer> envelopes = held.envelopes;
    if (!track.latest.values.holds() && track.audibleUntil == longAgo)
        return; // it is silent already
    if (!track.latest.values.holds())
        envelopes = std::make_shared<const StereoBuffer>(shape_.bins());
    else if (!envelopes)
        envelopes = std::make_shared<const StereoBuffer>(
            held.sound.envelopesFor(shape_.size, shape_.sampleRate, tails_[index].key().rateGain()));
    processor->writeEnvelopes(static_cast<int>(index), envelopes);
}

void Subgroup::take(std::size_t index) {
    TailTrack& track = *tracks_[index];
    if (taken_.frames() == 0)
        taken_ = StereoBuffer(shape_.bins());
    processor->readEnvelopes(static_cast<int>(index), taken_.view());
    if (HeldSound sound = HeldSound::of(taken_.view(), shape_.sampleRate, tails_[index].key().rateGain()))
        track.held.store(std::move(sound), track.owedTake.value_or(Cause::User));
    track.owedTake.reset();
}

bool Subgroup::takeOwedSound(Position start) {
    for (std::size_t index = 0; index < tails_.size(); ++index) {
        TailTrack& track = *tracks_[index];
        receive(index, start);
        const bool asked = track.isAskedToTake;
        if (asked && !track.owedTake)
            track.owedTake = track.askedCause.load();
        const bool takes = track.owedTake.has_value();
        if (takes)
            take(index);
        if (asked)
            track.isAskedToTake = false;
        track.answeredHolds = track.latest.hold.changes;
        if (takes)
            return true;
    }
    return false;
}

} // namespace spectrail
