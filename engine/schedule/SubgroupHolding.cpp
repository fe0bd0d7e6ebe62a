// How a subgroup captures held sounds from its tails, and starts tails from held sounds.

#include "engine/schedule/Subgroup.h"

#include <memory>

namespace spectrail {
namespace {

bool isCaptureDue(const TailTrack& track) {
    const HeldSlot::State held = track.held.read();
    return track.dueCapture ||
           (held.sound.isPending() && (track.latest.hold.isOn || HeldSlot::Clock::now() >= held.deadline));
}

} // namespace

/// The voice has become frozen and closed, or has ceased to be. Cause gives the rules.
void Subgroup::noteHold(std::size_t index, const Hold& hold) {
    TailTrack& track = *tracks_[index];
    if (!track.hasStarted || !tails_[index].life.isActive())
        return;
    const bool hasSound = track.dueCapture || track.held.read().sound;
    if (hold.cause == Cause::Locate && hasSound) {
        track.hasStarted = false;
    } else if (hold.isOn && (!hasSound || (hold.cause != Cause::Playback && hold.cause != Cause::Locate))) {
        track.dueCapture = hold.cause;
    } else if (hold.cause == Cause::User) {
        track.dueCapture.reset();
        track.held.revert();
    }
}

/// Runs before a hop whose settings are known. Envelopes that are about to move or be replaced are captured first.
void Subgroup::prepareEnvelopes(std::size_t index) {
    TailTrack& track = *tracks_[index];
    if ((!track.hasStarted || !settings_[index].coefficients.standsStill()) && isCaptureDue(track))
        capture(index);
    if (track.hasStarted || !track.hasValues)
        return;
    track.hasStarted = true;
    const HeldSlot::State held = track.held.read();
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

void Subgroup::capture(std::size_t index) {
    TailTrack& track = *tracks_[index];
    if (captureBuffer_.frames() == 0)
        captureBuffer_ = StereoBuffer(shape_.bins());
    processor->readEnvelopes(static_cast<int>(index), captureBuffer_.view());
    const Hold& hold = track.latest.hold;
    track.held.store(HeldSound::of(captureBuffer_.view(), shape_.sampleRate, tails_[index].key().rateGain()),
                     track.dueCapture.value_or(hold.isOn ? hold.cause : Cause::StoppedHost));
    track.dueCapture.reset();
}

bool Subgroup::captureNext(Position start) {
    for (std::size_t index = 0; index < tails_.size(); ++index) {
        receive(index, start);
        if (isCaptureDue(*tracks_[index])) {
            capture(index);
            return true;
        }
    }
    return false;
}

} // namespace spectrail
