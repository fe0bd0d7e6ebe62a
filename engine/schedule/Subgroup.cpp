#include "engine/schedule/Subgroup.h"

#include "engine/base/Assert.h"
#include "engine/mix/MixKernels.h"
#include "engine/tail/TailDesign.h"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <iterator>
#include <utility>

namespace spectrail {
namespace {

constexpr float inaudiblePeak = 1e-5F; // -100 dBFS

/// The peak of the noise that envelopes with that energy give, at a crest factor of 3.5.
float likelyPeak(float energy, const TailCoefficients& voice, int size) {
    const float carrierPower = (voice.mid * voice.mid + voice.side * voice.side) * (1 + voice.imaginary) / 3;
    return 3.5F * std::sqrt(energy * carrierPower / static_cast<float>(size));
}

} // namespace

Subgroup::Subgroup(GroupShape shape, float rateGain, bool backendReadsExtras, std::shared_ptr<InputRing> input,
                   std::vector<Member> members, std::vector<std::shared_ptr<GroupTrack>> sums)
    : shape_(shape), rateGain_(rateGain), backendReadsExtras_(backendReadsExtras), input_(std::move(input)),
      members_(std::move(members)), validUntil_(members_.size(), longAgo), views_(members_.size() + sums.size()),
      energies_(members_.size()) {
    shape_.voices = static_cast<int>(members_.size());
    shape_.sums = static_cast<int>(sums.size());
    for (const Member& member : members_) {
        tracks_.push_back(member.track);
        voices_.push_back(member.design);
        watched_.push_back(member.watched == Member::Watched::No ? 0 : 1);
    }
    std::ranges::move(sums, std::back_inserter(tracks_));
}

void Subgroup::forget() {
    if (!processor->forget())
        processor->restore(GroupState(shape_));
    for (const std::shared_ptr<GroupTrack>& track : tracks_) {
        clear(track->ring.run(0, track->ring.capacity()));
        while (track->changes.try_dequeue(track->latest)) {
        }
        track->drift = Drift(0);
        track->audibleUntil = longAgo;
    }
    std::ranges::fill(validUntil_, longAgo);
}

void Subgroup::compute(Position origin, Position start, ConstStereoView input, bool skipping) {
    origin_ = origin;
    SPECTRAIL_ASSERT(start % shape_.hop == 0 && input.frames % shape_.hop == 0);
    for (int done = 0; done < input.frames;) {
        const Position at = start + done;
        const auto frames = static_cast<int>(std::min<Position>(updateVoices(at) - at, input.frames - done));
        chooseOutputs(at, frames);
        if (skipping)
            processor->skip(input.slice(done, frames), views_);
        else
            processor->process(at - origin, input.slice(done, frames), views_);
        done += frames;
    }
}

/// Brings the processor to the values of the hop that begins at `start`. Returns where they next change.
Position Subgroup::updateVoices(Position start) {
    Position until = never;
    bool changed = !sent_;
    for (std::size_t index = 0; index < members_.size(); ++index) {
        GroupTrack& track = *members_[index].track;
        const HopValues* next = track.changes.peek();
        for (; next != nullptr && next->end <= start + shape_.hop; next = track.changes.peek()) {
            track.latest = *next;
            track.changes.pop();
            validUntil_[index] = start;
        }
        if (start >= validUntil_[index])
            changed = refresh(index, start) || changed;
        until = std::min({until, validUntil_[index], next == nullptr ? never : next->end - shape_.hop});
    }
    if (changed)
        processor->setVoices(voices_);
    sent_ = true;
    SPECTRAIL_ASSERT(until > start);
    return until;
}

/// Returns whether the voice has changed.
bool Subgroup::refresh(std::size_t index, Position start) {
    const Member& member = members_[index];
    GroupTrack& track = *member.track;
    ControlValues values = track.latest.values;
    if (!member.mayFreeze)
        values[Control::Freeze] = 0;
    if (member.damped) {
        values[Control::Decay] = std::min(values[Control::Decay], dampedDecayMs / values[Control::DecayScale]);
        values[Control::Tilt] = 0;
    }

    TailVoice& voice = voices_[index];
    const std::pair before{voice.coefficients, voice.extras};
    moveTail(voice, member.voice, values, shape_.sampleRate);
    voice.coefficients.mid *= rateGain_;
    voice.coefficients.side *= rateGain_;

    const bool listens = start < member.listensUntil;
    voice.coefficients.listening = voice.coefficients.listening && listens;
    const int hop = shape_.hop;
    validUntil_[index] = listens ? (member.listensUntil + hop - 1) / hop * hop : never;

    track.drift.set(values[Control::Drift], start - origin_, shape_.size);
    const bool whole = track.drift.isWhole(shape_.size) || !backendReadsExtras_;
    voice.coefficients.driftBins = whole ? static_cast<int>(values[Control::Drift]) : 0;
    voice.extras.driftPerHop = whole ? 0 : track.drift.binsBetween(start - origin_, start - origin_ + hop, shape_.size);
    if (!whole)
        validUntil_[index] = start + hop;

    const auto sums = tracks_.begin() + shape_.voices;
    const auto sum =
        std::find_if(sums, tracks_.end(), [&](const auto& other) { return other.get() == track.latest.sum; });
    const bool summed = sum != tracks_.end();
    voice.extras.sum = summed ? static_cast<int>(sum - sums) : TailExtras::ownOutput;
    voice.extras.gain =
        summed ? static_cast<float>(values[Control::Audible]) * levelGain(values[Control::TailLevel]) : 1;

    if (member.watched == Member::Watched::WhileAudible)
        watched_[index] = values[Control::Audible] > 0 ? 1 : 0;
    return before != std::pair{voice.coefficients, voice.extras};
}

/// Only outputs that get a block, or have an overlap left, are worth the processor's time.
void Subgroup::chooseOutputs(Position start, int frames) {
    const Position end = start + frames;
    for (int index = 0; index < shape_.voices; ++index) {
        const int sum = voices_[index].extras.sum;
        tracks_[sum == TailExtras::ownOutput ? index : shape_.voices + sum]->blocksUntil = end;
    }
    for (std::size_t index = 0; index < tracks_.size(); ++index) {
        GroupTrack& track = *tracks_[index];
        const StereoView run = track.ring.run(start, frames);
        SPECTRAIL_ASSERT(run.frames == frames);
        const bool busy = track.blocksUntil >= start;
        views_[index] = busy ? run : StereoView{};
        if (busy)
            track.writtenUntil = end;
        else if (start < track.writtenUntil + track.ring.capacity())
            clear(run);
    }
}

void Subgroup::observe(Position start, int frames, bool all) {
    const Position end = start + frames;
    const auto matters = [&](int index) { return all || end >= members_[index].listensUntil; };
    const auto summed = [&](int index) { return voices_[index].extras.sum != TailExtras::ownOutput; };
    bool hasEnergies = false;
    for (int index = 0; index < shape_.voices; ++index) {
        if (matters(index) && summed(index) && !std::exchange(hasEnergies, true))
            processor->readEnergies(energies_);
        GroupTrack& track = *tracks_[index];
        float peak = 1;
        if (matters(index))
            peak = summed(index) ? likelyPeak(energies_[index], voices_[index].coefficients, shape_.size)
                                 : peakOf(track.ring.run(start, frames));
        track.summedPeak.store(summed(index) && matters(index) ? peak : 0, std::memory_order_relaxed);
        track.recentPeak.store(peak, std::memory_order_relaxed);
        if (peak > inaudiblePeak)
            track.audibleUntil.store(end, std::memory_order_relaxed);
        track.observedUntil.store(end, std::memory_order_release);
    }
}

std::span<const std::uint8_t> Subgroup::watched() const {
    return std::ranges::count(watched_, 1) > 0 ? watched_ : std::span<const std::uint8_t>{};
}

} // namespace spectrail
