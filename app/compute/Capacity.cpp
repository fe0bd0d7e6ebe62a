#include "app/compute/Capacity.h"

#include "app/compute/HopTiming.h"
#include "engine/Engine.h"
#include "engine/base/Threads.h"
#include "engine/schedule/Deadlines.h"
#include "engine/schedule/TailAllocator.h"
#include "engine/tail/VoiceDesign.h"

#include <algorithm>
#include <bit>
#include <chrono>
#include <cmath>
#include <iterator>
#include <vector>

namespace spectrail {
namespace {

constexpr int referenceSize = 65'536;
constexpr int usualBufferFrames = 256;

/// What the back end's estimate leaves out, as a multiple of a plain summed voice.
double extraWorkOf(const Voice& voice) {
    return (voice.pitchSemitones != 0 ? 0.5 : 0) + (voice.purity > 0 ? 1.5 : 0);
}

/// The median of a few runs, after one to warm up.
template <class Work>
double typicalSeconds(const Work& work) {
    work();
    std::array<double, 5> runs{};
    for (double& seconds : runs) {
        const auto began = std::chrono::steady_clock::now();
        work();
        seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
    }
    std::ranges::sort(runs);
    return runs[runs.size() / 2];
}

double engineLoad(Compute& compute, const Voice& voice, int voices, int sampleRate) {
    Preset preset{.voices = {}};
    for (int count = 0; count < voices; ++count)
        addVoice(preset, voice);
    const int blockFrames = std::clamp(voice.hopSamples(), 256, 16'384); // one hop a call, as live
    Engine engine({.sampleRate = sampleRate, .blockFrames = blockFrames, .sceneIsFinal = true}, compute.tailBackend(),
                  compute.pool());
    engine.load({.decks = {preset}});
    const StereoBuffer input = whiteNoise(voice.size > referenceSize ? voice.hopSamples() : referenceSize / 2);
    StereoBuffer output(input.frames());
    return typicalSeconds([&] { engine.process(input.view(), output.view()); }) * sampleRate / input.frames();
}

} // namespace

int measureLiveVoices(Compute& compute, int size, int hop, int sampleRate) {
    Voice voice;
    voice.size = size;
    voice.hop = hop;
    const int many = std::clamp((1 << 22) / size, 4, 128);
    const int few = many / 2;
    const double fewLoad = engineLoad(compute, voice, few, sampleRate);
    const double manyLoad = engineLoad(compute, voice, many, sampleRate);
    const double perVoice = std::max((manyLoad - fewLoad) / (many - few), manyLoad / (2 * many)); // bounds the noise
    return std::max(0, static_cast<int>(many + (usableLoad - manyLoad) / perVoice));
}

LoadModel::LoadModel(TailBackend& backend, int sampleRate) : backend_(&backend) {
    const FlushDenormals flush;
    VoiceParameters voice;
    voice.size = referenceSize;
    voice.hop = referenceSize / 8;
    const auto processor = backend.makeGroupProcessor({sampleRate, voice.size, voice.hop});
    processor->setTails(std::array{VoiceDesigner(sampleRate).settingsOf(voice)});
    const StereoBuffer input = whiteNoise(voice.hop);
    StereoBuffer tail(voice.hop);
    const double measured = typicalSeconds([&] { processor->process(0, input.view(), std::array{tail.view()}); });
    scale_ = measured / backend.estimatedHopSeconds(processor->shape(), 1);
}

double LoadModel::load(int size, int hop, int voices, int sampleRate, int window) const {
    const GroupShape shape{sampleRate, size, hop, voices, 1, window < size ? window : fullWindow};
    return scale_ * backend_->estimatedHopSeconds(shape, std::min(voices, 2)) * sampleRate / hop;
}

int LoadModel::playableHop(int size, int voices, int sampleRate) const {
    constexpr double promptSeconds = 0.1;
    if (size <= 2 * promptSeconds * sampleRate)
        return halfHop;
    for (auto hop = static_cast<int>(std::bit_ceil(static_cast<unsigned>(sampleRate / 25))); hop < size / 2; hop *= 2)
        if (load(size, hop, voices, sampleRate) <= usableLoad / 2) // the other deck may want as much
            return hop;
    return halfHop;
}

double LoadModel::load(const Scene& scene, int sampleRate) const {
    const EngineConfig config{.sampleRate = sampleRate, .live = true, .blockFrames = usualBufferFrames};
    const std::vector<Tail> tails = TailAllocator{config, *backend_, scene}.activeTails(2 * usualBufferFrames);
    double load = 0;
    for (const auto& [key, deadline] : deadlinesOf(tails, config, *backend_, 2 * usualBufferFrames))
        load += deadline.hopSeconds * sampleRate / key.hop;
    for (const Tail& tail : tails) {
        const auto secondsOf = [&](int voices) {
            return backend_->estimatedHopSeconds(tail.key().shape(config, voices), 1);
        };
        load += extraWorkOf(tail.request.voice) * (secondsOf(2) - secondsOf(1)) * sampleRate / tail.key().hop;
    }
    return scale_ * load / speedUpOn(usableCores());
}

} // namespace spectrail
