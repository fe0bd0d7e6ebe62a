#include "engine/mix/EchoMix.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace spectrail {

EchoMix::EchoMix(std::vector<Voice> voices, int blockFrames) {
    for (Voice& voice : voices) {
        const auto place = static_cast<int>(voices_.size());
        const Voice& added = voices_.emplace_back().voice = std::move(voice);
        if (added.index < 0 || added.taps.count == 0)
            continue;
        const auto same = std::ranges::find_if(
            buses_, [&](const Bus& other) { return voices_[other.voices.front()].voice.taps.sameTimes(added.taps); });
        Bus& bus = same == buses_.end() ? buses_.emplace_back() : *same;
        bus.voices.push_back(place);
        bus.shares.push_back(0);
    }
    banks_ = Banks(buses_.size(), blockFrames);
}

/// The first sound has none to fade from.
void EchoMix::change(VoicePlayer& player, const VoiceSound& sound) const {
    player.change(sound);
    if (!started_)
        player.change(sound);
}

void EchoMix::follow(Position position) {
    const auto moves = [&](const Playing& playing) {
        return !started_ || position < std::max(playing.voice.motion->movesUntil, playing.voice.preset->movesUntil);
    };
    for (Playing& playing : voices_) {
        if (!moves(playing))
            continue;
        const VoiceMotion& motion = *playing.voice.motion;
        if (playing.fall != motion.echoFall.to() || playing.width != motion.echoWidth.to()) {
            playing.fall = motion.echoFall.to();
            playing.width = motion.echoWidth.to();
            playing.sound.echoes = playing.voice.taps.echoes(1 / playing.fall, playing.width);
        }
        playing.sound.echoGain = static_cast<float>(motion.echoGain.to() * playing.voice.preset->wetGain.to());
        playing.sound.sendGain = static_cast<float>(motion.sendGain.to());
        change(playing.player, playing.sound);
    }
    for (Bus& bus : buses_)
        if (std::ranges::any_of(bus.voices, [&](int voice) { return moves(voices_[voice]); }))
            merge(bus);
    started_ = true;
}

void EchoMix::merge(Bus& bus) {
    VoiceSound merged{.echoGain = 1};
    Echoes& taps = merged.echoes;
    taps.count = voices_[bus.voices.front()].sound.echoes.count;
    taps.delayFrames = voices_[bus.voices.front()].sound.echoes.delayFrames;
    float total = 0;
    for (std::size_t member = 0; member < bus.voices.size(); ++member) {
        const VoiceSound& sound = voices_[bus.voices[member]].sound;
        for (const int channel : {0, 1})
            for (int tap = 0; tap < maxEchoes; ++tap) // a fixed count, which the compiler makes SIMD of
                taps.gains[channel][tap] += sound.echoGain * sound.echoes.gains[channel][tap];
        total += bus.shares[member] = sound.echoGain;
    }
    for (float& share : bus.shares)
        share = total > 0 ? share / total : 0;
    bus.sounded = bus.sounds;
    bus.sounds = total > 0;
    change(bus.player, merged);
}

void EchoMix::feedTails(const MixSegment& segment) {
    StereoArray<VoicePlayer::maxFrames> scratch;
    for (const Playing& playing : voices_)
        for (int at = 0; playing.voice.tailInput && at < segment.input.frames; at += VoicePlayer::maxFrames) {
            const StereoView input = scratch.first(std::min(VoicePlayer::maxFrames, segment.input.frames - at));
            playing.player.writeTailInput(segment.block(segment.tick, at, input.frames), input);
            playing.voice.group->write(*playing.voice.tailInput, segment.position + at, input);
        }
}

void EchoMix::addTo(const MixSegment& segment, StereoView out) {
    const auto sounds = [&](int bus) { return buses_[bus].sounds || buses_[bus].sounded; };
    banks_.addTo(out, segment.pool, sounds, [&](int index, int offset, StereoView sum) {
        Bus& bus = buses_[index];
        const MixBlock block = segment.block(segment.tick, offset, sum.frames);
        StereoArray<VoicePlayer::maxFrames> scratch;
        const StereoView echoes = scratch.first(sum.frames);
        bus.player.play(block, never, echoes);
        const float peak = addScaled(echoes, 1, sum);
        for (std::size_t member = 0; member < bus.voices.size(); ++member) {
            Playing& playing = voices_[bus.voices[member]];
            playing.voice.meter->report(peak * bus.shares[member]);
            if (const StereoView stem = segment.stem(playing.voice.index, offset, sum.frames); stem.frames > 0)
                playing.player.play(block, never, stem);
        }
    });
}

} // namespace spectrail
