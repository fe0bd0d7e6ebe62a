#include "engine/mix/Mixer.h"

#include "engine/base/Units.h"
#include "engine/mix/MixKernels.h"

#include <limits>
#include <numbers>

namespace spectrail {
namespace {

constexpr double changeMs = 30;

int changeFrames(const EngineConfig& config) {
    return msToFrames(changeMs, config.sampleRate);
}

} // namespace

Mixer::Mixer(const EngineConfig& config, WorkerPool& pool)
    : live_(config.live), pool_(pool), echoFrames_(msToFrames(maxEchoDelayMs, config.sampleRate)),
      history_(3 * echoFrames_ + config.blockFrames), historyEnd_(echoFrames_),
      deckSum_(config.blockFrames), fade_{changeFrames(config), changeFrames(config)},
      dryGain_(changeFrames(config)), wetGains_{dryGain_, dryGain_} {}

void Mixer::setBlend(const Blend& blend) {
    crossfade_ = std::clamp(blend.crossfade, 0.0F, 1.0F);
    trims_[0] = blend.trims[0];
    trims_[1] = blend.trims[1];
    bypass_ = blend.bypass;
}

Mixer::Progress Mixer::progress() const {
    return {position_, adoptedSerial_, settledSerial_};
}

void Mixer::process(ConstStereoView input, StereoView output, const Taps& taps, int tapOffset) {
    adoptOfferedPlan();
    const MixBlock block{position_, remember(input), fade_};
    clear(output);
    if (plan_ == nullptr)
        return;

    feedGroups(block);
    if (!live_) {
        const auto& groups = plan_->groups;
        pool_.forEach(static_cast<int>(groups.size()), pool_.threads(),
                      [&](int group, int /*seat*/) { groups[group].group->computeDueHops(); });
    }
    pool_.forEach(static_cast<int>(plan_->banks.size()), live_ ? 1 : pool_.threads(),
                  [&](int bank, int /*seat*/) { playBank(plan_->banks[bank], block, taps, tapOffset); });
    blendDecks(block, output, taps, tapOffset);

    fade_ = fade_.after(input.frames);
    position_ = block.position + input.frames;
    if (fade_.finished())
        settledSerial_ = plan_->serial;
}

void Mixer::adoptOfferedPlan() {
    Plan* offered = offered_.load(std::memory_order_acquire);
    if (offered == plan_ || !fade_.finished())
        return;
    if (plan_ != nullptr)
        fade_.elapsedFrames = 0;
    plan_ = offered;
    for (const Plan::VoiceEntry& voice : plan_->voices)
        voice.player->change(voice.sound);
    adoptedSerial_ = plan_->serial;
}

/// The history is a line that is moved back now and then, and not a ring, so that no tap ever meets a wrap.
ConstStereoView Mixer::remember(ConstStereoView input) {
    if (historyEnd_ + input.frames > history_.frames()) {
        copy(history_.view().slice(historyEnd_ - echoFrames_, echoFrames_), history_.view());
        historyEnd_ = echoFrames_;
    }
    const StereoView kept = history_.view().slice(historyEnd_, input.frames);
    historyEnd_ += input.frames;
    corruptSamples_.fetch_add(copySanitised(input, kept), std::memory_order_relaxed);
    return kept;
}

void Mixer::feedGroups(const MixBlock& block) {
    const int frames = block.input.frames;
    for (const Plan::GroupEntry& entry : plan_->groups) {
        ConstStereoView input = block.input;
        if (entry.sender != nullptr) {
            for (int at = 0; at < frames; at += VoicePlayer::maxFrames) {
                const int count = std::min(VoicePlayer::maxFrames, frames - at);
                entry.sender->writeTailInput(block.slice(at, count), deckSum_.view().slice(at, count));
            }
            input = deckSum_.first(frames);
        }
        entry.group->feed(block.position, input);
        if (live_)
            entry.group->expect(block.position + frames - entry.shortestDelayFrames + lateFadeFrames);
    }
}

void Mixer::playBank(Plan::Bank& bank, const MixBlock& block, const Taps& taps, int tapOffset) {
    StereoArray<VoicePlayer::maxFrames> scratch;
    for (int at = 0; at < block.input.frames; at += VoicePlayer::maxFrames) {
        const int count = std::min(VoicePlayer::maxFrames, block.input.frames - at);
        const StereoView sum = bank.sum.view().slice(at, count);
        clear(sum);
        for (int slot = bank.firstVoice; slot < bank.endVoice; ++slot) {
            const Plan::VoiceEntry& voice = plan_->voices[slot];
            const bool tapped = voice.deck == Deck::A && voice.index >= 0 && voice.index < std::ssize(taps.voices);
            const StereoView out =
                tapped ? taps.voices[voice.index].slice(tapOffset + at, count) : scratch.first(count);
            const Position finished = live_ ? voice.group->finished() : std::numeric_limits<Position>::max() / 2;
            voice.player->play(block.slice(at, count), finished, out);
            voice.player->meter.report(addScaled(out, 1, sum));
        }
    }
}

void Mixer::blendDecks(const MixBlock& block, StereoView output, const Taps& taps, int tapOffset) {
    const int frames = output.frames;
    const bool bypass = bypass_;
    const float crossfade = crossfade_;
    float dryGain = 0;
    for (const int deck : {0, 1}) {
        const StereoView wet = deckSum_.first(frames);
        clear(wet);
        for (Plan::Bank& bank : plan_->banks)
            if (indexOf(plan_->voices[bank.firstVoice].deck) == deck)
                addScaled(bank.sum.first(frames), 1, wet);

        // The decks' dry signals are the same and add in amplitude; their tails are noise and add in power.
        const float share = deck == 0 ? 1 - crossfade : crossfade;
        const float trim = trims_[deck];
        dryGain += share * trim * plan_->dryGains[deck];
        wetGains_[deck].setTarget(bypass ? 0 : trim * std::sin(share * std::numbers::pi_v<float> / 2));
        wetGains_[deck].addTo(wet, output);

        if (taps.decks[deck].left != nullptr) {
            addScaled(block.input, plan_->dryGains[deck], wet);
            copy(wet, taps.decks[deck].from(tapOffset));
        }
    }
    dryGain_.setTarget(bypass ? 1 : dryGain);
    dryGain_.addTo(block.input, output);

    if (taps.dry.left != nullptr) {
        clear(taps.dry.slice(tapOffset, frames));
        addScaled(block.input, plan_->dryGains[0], taps.dry.from(tapOffset));
    }
}

} // namespace spectrail
