#include "tests/gpu/trial/Trial.h"

#include "app/audio/files/AudioReader.h"
#include "app/audio/files/DemoSounds.h"
#include "app/compute/SelfTest.h"
#include "engine/Engine.h"
#include "engine/base/Units.h"
#include "engine/model/Cloud.h"
#include "engine/model/Spread.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <string>

namespace spectrail::trial {
namespace {

/// Each has its own noise, decay, pitch and band, and all can be summed.
Preset differentVoices(int count, int size, int hop, int window, bool small) {
    const int scale = small ? size / 2048 : 1;
    Preset preset{.voices = {}};
    for (int index = 0; index < (small ? std::min(count, 6) : count); ++index) {
        Voice voice;
        voice.size = size / scale;
        voice.hop = small ? 128 : hop;
        voice.window = small && window != fullWindow ? 512 : window;
        voice.decayMs = 1500 + 25 * index;
        voice.pitchSemitones = index * 7 % 25 - (index == 0 ? 0 : 12);
        voice.lowCutHz = 20 + index;
        voice.highCutHz = 20'000 - 30 * index;
        voice.tailLevelDb = voice.erLevelDb = -12 - 10 * std::log10(count);
        addVoice(preset, voice);
    }
    return preset;
}

Preset cloudOf(Preset preset, int voices) {
    const Cloud cloud = makeCloud(preset, everyVoiceOf(preset), voices);
    for (const char* spread : {"pitch=-12:12", "pan=-1:1", "decay=1s:8s"})
        applySpread(parseSpread(spread), preset, cloud.voices());
    return preset;
}

Case purityWithKeys(bool small) {
    Case played{differentVoices(16, 131'072, 2048, 8192, small)};
    for (Voice& voice : played.preset.voices) {
        voice.purity = 1;
        voice.keys = true;
    }
    for (const int note : {39, 46, 51, 58, 63, 70, 75, 81})
        played.notes.push_back({0, keyEvent(note, 0.5F)});
    return played;
}

StereoBuffer startOf(const Path& file, int mostFrames) {
    StereoBuffer all(mostFrames);
    StereoBuffer sound(AudioReader(file).read(all.view()));
    copy(all.first(sound.frames()), sound.view());
    if (sound.frames() == 0)
        throw Error(inQuotes(file) + " has no sound.");
    return sound;
}

} // namespace

Case caseNamed(const std::string& name, bool small) {
    if (name == "default")
        return {};
    if (name == "256-short-window")
        return {differentVoices(256, 131'072, 2048, 8192, small)};
    if (name == "cloud-1024")
        return {cloudOf(differentVoices(1, 131'072, 2048, 8192, small), small ? 6 : maxVoices)};
    if (name == "256-full-window")
        return {differentVoices(256, 262'144, 2048, fullWindow, small)};
    if (name == "largest-size")
        return {differentVoices(1, 1 << 22, 8192, fullWindow, small)};
    if (name == "purity-keys")
        return purityWithKeys(small);
    if (name == "batch")
        return {.preset = differentVoices(16, 65'536, 1024, fullWindow, small), .files = small ? 3 : 48};
    throw Error("There is no case \"" + name + "\".");
}

StereoBuffer inputOf(const Settings& settings, double seconds) {
    StereoBuffer input(static_cast<int>(seconds * sampleRate));
    const StereoBuffer sound =
        settings.sound.empty() ? demoSounds().front().synthesise() : startOf(settings.sound, input.frames());
    for (int at = 0; at < input.frames(); at += sound.frames())
        copyOverlap(at, sound.view(), input.view());
    return input;
}

StereoBuffer reverbOn(Compute& compute, const Case& played, ConstStereoView input,
                      const std::function<void(int)>& between) {
    const EngineConfig config{.sampleRate = sampleRate, .sceneIsFinal = true};
    Preset preset = played.preset;
    preset.dryLevelDb = levelOffDb;
    for (Voice& voice : preset.voices)
        voice.erLevelDb = levelOffDb;
    Engine engine(config, compute.tailBackend(), compute.pool());
    engine.load({.decks = {preset}});
    for (const TimedEvent& note : played.notes)
        engine.send(note.at(sampleRate));
    StereoBuffer output(input.frames);
    for (int at = 0; at < input.frames; at += config.blockFrames) {
        if (between)
            between(at);
        const int frames = std::min(config.blockFrames, input.frames - at);
        engine.process(input.slice(at, frames), output.view().slice(at, frames));
    }
    return output;
}

void requireNoFailure(const Compute& compute) {
    if (const std::string failure = compute.gpuFailure(); !failure.empty())
        throw Error(failure);
}

std::string requireAgreement(const Case& played, const StereoBuffer& onGpu, const StereoBuffer& onCpu) {
    // Among the many peaks of a real sound, rounding can tip a tie, and so move a line by a bin for one hop.
    const double grossDb = played.preset.voices.front().purity > 0 ? -30 : -60;
    const double db = gainToDb(relativeDifference(onGpu.view(), onCpu.view()));
    std::string text = formatFixed(db, 0) + " dB from the CPU";
    if (db > grossDb)
        throw Error("The GPU's sound is " + text + ", or there is none.");
    return text;
}

} // namespace spectrail::trial
