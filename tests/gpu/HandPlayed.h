#pragma once

#include "engine/tail/StateTransfer.h"
#include "engine/tail/VoiceDesign.h"
#include "tests/support/Signals.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <numeric>
#include <utility>
#include <vector>

namespace spectrail::test {

/// One group that is driven by hand, as the engine would.
struct HandPlayed {
    /// With default voices that differ in their seeds.
    HandPlayed(TailBackend& on, const GroupShape& first)
        : backend(on), shape(first), processor(backend.makeGroupProcessor(shape)) {
        while (std::ssize(voices) < shape.voices)
            voices.push_back(newVoice());
    }

    TailSettings newVoice(VoiceParameters voice = {}) {
        voice.size = shape.size;
        voice.hop = shape.hop;
        voice.seed = ++lastSeed;
        return VoiceDesigner(shape.sampleRate).settingsOf(voice);
    }

    void sumAll() {
        for (TailSettings& voice : voices)
            voice.coefficients.sum = 0;
    }

    /// Returns the outputs one after the other. Those that may have an empty view get one, and read as silence.
    StereoBuffer play(int hops, float amplitude = 0.25F, bool skipped = false) {
        const int frames = hops * shape.hop;
        std::vector<bool> busy(shape.outputs());
        for (int voice = 0; voice < shape.voices; ++voice)
            busy[voices[voice].coefficients.sum < 0 ? voice : shape.voices + voices[voice].coefficients.sum] = true;
        wasBusy.resize(busy.size(), true);

        StereoBuffer tails(shape.outputs() * frames);
        std::vector<StereoView> views(shape.outputs());
        for (int output = 0; output < shape.outputs(); ++output)
            if (busy[output] || wasBusy[output]) {
                views[output] = tails.view().slice(output * frames, frames);
                std::fill_n(views[output].left, frames, 9.0F); // all of it must be overwritten
            }
        wasBusy = busy;

        StereoBuffer input(frames);
        for (int at = 0; at < frames; at += shape.hop) // the same however the hops are grouped
            copy(noiseBurst(shape.hop, shape.hop, amplitude / 4, static_cast<unsigned>(position + at + 1)).view(),
                 input.view().from(at));
        for (int frame = 0; frame < frames; ++frame) // a tone, for the short window to find
            input.view().left[frame] +=
                amplitude * static_cast<float>(std::sin(0.7 * static_cast<double>(position + frame)));
        processor->setTails(voices);
        if (skipped)
            processor->skip(input.view(), views);
        else
            processor->process(position, input.view(), views);
        position += frames;
        return tails;
    }

    /// Gives the group a new processor. Returns whether that took over by itself, without save and restore.
    bool change(const StateMap& map) {
        shape.voices = static_cast<int>(map.voices.size());
        shape.sums = static_cast<int>(map.sums.size());
        std::unique_ptr<GroupProcessor> next = backend.makeGroupProcessor(shape);
        const bool tookOver = transferState(*processor, *next, map);
        processor = std::move(next);

        const std::vector<TailSettings> former = std::exchange(voices, {});
        for (const int before : map.voices)
            voices.push_back(before < 0 ? newVoice() : former[before]);
        wasBusy.clear();
        return tookOver;
    }

    bool addVoice() {
        StateMap map{std::vector(shape.voices + 1, -1), std::vector(shape.sums, 0)};
        std::iota(map.voices.begin(), map.voices.end() - 1, 0);
        std::iota(map.sums.begin(), map.sums.end(), 0);
        return change(map);
    }

    TailBackend& backend;
    GroupShape shape;
    std::unique_ptr<GroupProcessor> processor;
    std::vector<TailSettings> voices;
    std::vector<bool> wasBusy;
    Position position = 0;
    int lastSeed = 0;
};

} // namespace spectrail::test
