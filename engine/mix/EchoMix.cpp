#include "engine/mix/EchoMix.h"

#include <algorithm>
#include <span>
#include <utility>

namespace spectrail {

EchoMix::EchoMix(std::vector<Entry> entries) {
    for (Entry& entry : entries) {
        Playing& added = voices_.emplace_back(Playing{std::move(entry)});
        if (added.index < 0 || added.taps.count == 0)
            continue;
        const auto same =
            std::ranges::find_if(buses_, [&](const Bus& bus) { return bus.voices[0]->taps.sameTimes(added.taps); });
        (same == buses_.end() ? buses_.emplace_back() : *same).voices.push_back(&added);
    }
}

void EchoMix::change(EchoPlayer& player, const EchoPlayer::Sound& sound) const {
    if (started_)
        player.change(sound);
    else
        player = EchoPlayer(sound);
}

void EchoMix::follow(Position position) {
    const auto moves = [&](const Playing* playing) { return !started_ || position < playing->voice->movesUntil(); };
    for (Playing& playing : voices_) {
        if (!moves(&playing))
            continue;
        const VoiceMotion& motion = *playing.voice->motion;
        if (playing.fall != motion.echoFall.to() || playing.width != motion.echoWidth.to()) {
            playing.fall = motion.echoFall.to();
            playing.width = motion.echoWidth.to();
            playing.sound.echoes = playing.taps.echoes(1 / playing.fall, playing.width);
        }
        playing.sound.gain = static_cast<float>(motion.echoGain.to() * playing.voice->preset->wetGain.to());
        change(playing.stem, playing.sound);
        if (playing.tailInput)
            change(playing.send, {playing.sound.echoes, static_cast<float>(motion.sendGain.to())});
    }
    for (Bus& bus : buses_)
        if (std::ranges::any_of(bus.voices, moves))
            merge(bus);
    started_ = true;
}

void EchoMix::merge(Bus& bus) const {
    const Echoes& first = bus.voices[0]->sound.echoes;
    Echoes merged{first.count, first.delayFrames};
    bus.sounded = bus.gain > 0;
    bus.gain = 0;
    for (const Playing* playing : bus.voices) {
        const EchoPlayer::Sound& sound = playing->sound;
        for (const int channel : {0, 1})
            for (int tap = 0; tap < maxEchoes; ++tap) // a fixed count, which the compiler makes SIMD of
                merged.gains[channel][tap] += sound.gain * sound.echoes.gains[channel][tap];
        bus.gain += sound.gain;
    }
    change(bus.player, {merged, 1});
}

void EchoMix::feedTails(const MixSegment& segment) {
    StereoArray<sliceFrames> scratch;
    for (const Playing& playing : voices_)
        for (int at = 0; playing.tailInput && at < segment.input.frames; at += sliceFrames) {
            const StereoView heard = scratch.first(std::min(sliceFrames, segment.input.frames - at));
            const ConstStereoView input = segment.input.slice(at, heard.frames);
            playing.send.play(input, segment.tick.after(at), heard);
            addScaled(input, 1, heard);
            playing.group->write(*playing.tailInput, segment.position + at, heard);
        }
}

void EchoMix::addTo(const MixSegment& segment, StereoView out) {
    segment.forEachSlice(3 * buses_.size(), out, [&](const MixSegment& slice, StereoView sum) {
        StereoArray<sliceFrames> echoes;
        for (Bus& bus : buses_) {
            if (bus.gain == 0 && !bus.sounded)
                continue;
            bus.player.play(slice.input, slice.tick, echoes.first(sum.frames));
            bus.meter.report(addScaled(echoes.first(sum.frames), 1, sum));
            for (const Playing* playing : slice.stems.empty() ? std::span<Playing*>() : bus.voices)
                playing->stem.play(slice.input, slice.tick, slice.stem(playing->index));
        }
    });
    for (Bus& bus : buses_) {
        const float peakPerGain = bus.meter.take() / std::max(bus.gain, 1e-9F);
        for (const Playing* playing : bus.voices)
            playing->meter->report(peakPerGain * playing->sound.gain);
    }
}

} // namespace spectrail
