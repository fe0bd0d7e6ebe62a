#include "app/compute/SelfTest.h"

#include "engine/Engine.h"
#include "engine/base/Units.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <random>
#include <utility>

namespace spectrail {
namespace {

constexpr int selfTestRate = 48'000;

/// Sound for the first half and silence for the second, so that envelopes both rise and fall.
StereoBuffer selfTestSignal(int frames) {
    StereoBuffer signal(frames);
    std::minstd_rand random;
    std::uniform_real_distribution<double> noise(-0.2, 0.2);
    for (int i = 0; i < frames / 2; ++i) {
        signal.view().left[i] = static_cast<float>(noise(random) + 0.02 * std::sin(0.0576 * i));
        signal.view().right[i] = static_cast<float>(noise(random) + 0.02 * std::sin(0.31 * i));
    }
    return signal;
}

std::vector<StereoBuffer> tailsOn(Backend& backend, WorkerPool& pool, const Preset& preset, ConstStereoView input,
                                  bool mixed) {
    std::vector<StereoBuffer> tails(mixed ? 0 : preset.voices.size(), StereoBuffer(input.frames));
    std::vector<StereoView> views;
    views.reserve(tails.size());
    for (StereoBuffer& tail : tails)
        views.push_back(tail.view());
    Engine engine({.sampleRate = selfTestRate,
                   .blockFrames = std::min(16'384, 4 * preset.voices.front().size),
                   .sceneIsFinal = mixed},
                  backend, pool);
    engine.load({.decks = {preset}});
    StereoBuffer mix(input.frames);
    engine.process(input, mix.view(), {.voices = views});
    if (mixed)
        tails.push_back(std::move(mix));
    return tails;
}

/// Every third voice stands still, and the others sweep what reaches the back end in different ways.
void setInMotion(Voice& voice, int index) {
    const auto pick = [index](auto... values) { return std::array{values...}[index % sizeof...(values)]; };
    voice.pitchSemitones = pick(0.0, 12.0, -7.0, 0.0, 0.4, -19.0, 0.0);
    voice.driftFraction = pick(0.0, 0.0, 0.25, -0.6, 0.4);
    if (index % 3 == 0)
        return;
    voice.modulators = {
        {.target = Control::Decay, .depth = 2, .rateHz = 17},
        {.source = pick(Modulator::Source::Triangle, Modulator::Source::Random),
         .target = pick(Control::Pitch, Control::Tilt, Control::Drift, Control::TailLevel, Control::Width),
         .depth = 0.8,
         .rateHz = 20}};
}

} // namespace

std::string SelfTestCase::name() const {
    return "size " + formatCount(size) + ", hop " + (hop == halfHop ? "half" : formatCount(hop)) + ", " +
           (window == fullWindow ? "" : "window " + formatCount(window) + ", ") + std::to_string(voices) +
           (voices == 1 ? " voice" : " voices") + (moving ? ", moving" : "") + (mixed ? ", mixed" : "");
}

std::vector<SelfTestCase> selfTestCases() {
    return {{32, halfHop, 64},
            {256, 64, 17},
            {1024, halfHop, 64},
            {8192, halfHop, 1},
            {8192, halfHop, 12},
            {4096, 512, 12},
            {65'536, halfHop, 3},
            {65'536, 8192, 2},
            {1 << 20, halfHop, 2},
            {.size = 1024, .hop = 256, .voices = 15, .moving = true},
            {.size = 1024, .voices = 24, .mixed = true},
            {.size = 512, .hop = 64, .voices = 9, .window = 256, .moving = true, .mixed = true},
            {.size = 16'384, .hop = 1024, .voices = 2, .window = 4096}};
}

Preset unlikeVoices(const SelfTestCase& shape) {
    Preset preset;
    preset.voices.clear();
    if (shape.mixed)
        preset.dryLevelDb = levelOffDb;
    for (int index = 0; index < shape.voices; ++index) {
        const auto pick = [index](auto... values) { return std::array{values...}[index % sizeof...(values)]; };
        Voice& voice = preset.voices.emplace_back();
        voice.size = shape.size;
        voice.hop = shape.hop;
        voice.window = shape.window;
        voice.seed = index;
        voice.mode = pick(FollowerMode::Exponential, FollowerMode::Arithmetic);
        voice.freeze = pick(false, false, true, false, false);
        voice.decayMs = pick(1700.0, 9000.0, 300.0, 40.0);
        voice.attackMs = pick(10.0, 1.0, 400.0);
        voice.tilt = pick(0.0, 1.0, -0.5, 0.3, -1.0);
        voice.color = pick(1.0, 1.3, 2.0, 0.5, 3.0, 1.0, 0.7);
        voice.shiftBins = pick(0, 3, 0, -2, 0);
        voice.driftBins = pick(1, -2, 0, 0, 3, 0, -1);
        voice.transposeSemitones = pick(0.0, 7.0, 0.0, -12.0, 0.0, 0.3);
        voice.lowCutHz = pick(0.0, 20.0, 3000.0);
        voice.highCutHz = pick(96'000.0, 20'000.0, 9000.0, 15'000.0);
        voice.width = pick(0.5, 1.0, 0.0, 2.0, 1.4);
        voice.link = pick(false, true, false);
        voice.carrier = pick(Carrier::Complex, Carrier::Complex, Carrier::Complex, Carrier::Real);
        if (index % 4 == 1)
            voice.decayCurve = {{200, 4}, {5000, 0.25}};
        voice.tailDelayMs = 1;
        voice.erLevelDb = levelOffDb;
        if (shape.mixed)
            voice.tailLevelDb = pick(-12.0, -3.0, -20.0, 0.0, -6.0);
        if (shape.moving)
            setInMotion(voice, index);
    }
    return preset;
}

double differenceDb(Backend& reference, Backend& candidate, WorkerPool& pool, const SelfTestCase& shape) {
    const Preset preset = unlikeVoices(shape);
    const StereoBuffer input = selfTestSignal(shape.size * (shape.size <= 1024 ? 11 : 3) + shape.size / 2);
    const std::vector<StereoBuffer> expected = tailsOn(reference, pool, preset, input.view(), shape.mixed);
    const std::vector<StereoBuffer> found = tailsOn(candidate, pool, preset, input.view(), shape.mixed);

    double worst = 0;
    for (std::size_t voice = 0; voice < expected.size(); ++voice) {
        double error = 0;
        double level = 0;
        for (const int channel : {0, 1})
            for (int i = 0; i < input.frames(); ++i) {
                const double wanted = expected[voice].view().channel(channel)[i];
                error += std::pow(found[voice].view().channel(channel)[i] - wanted, 2);
                level += wanted * wanted;
            }
        const double ratio = std::sqrt(error / level);
        worst = std::isfinite(ratio) ? std::max(worst, ratio) : 1; // NaN, or a test that heard nothing
        if (worst >= 1)
            break;
    }
    return gainToDb(worst);
}

} // namespace spectrail
