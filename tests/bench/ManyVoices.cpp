// What many and large voices cost, and what motion adds. All in floors of size 8,192, on one thread.

#include "tests/bench/EngineWork.h"

#include "engine/model/Cloud.h"
#include "engine/model/Spread.h"

#include <array>
#include <string>
#include <vector>

namespace spectrail::bench {
namespace {

constexpr int furtherVoices = 16;

/// They differ in seed, and if `unlike` also in decay, pitch and band.
Preset layered(const std::string& settings, int voices, bool unlike) {
    Preset preset = test::presetWith(settings);
    for (int index = 1; index < voices; ++index) {
        Voice voice = preset.voices.front();
        if (unlike) {
            voice.decayMs = 800 + 400 * index;
            voice.pitchSemitones = std::array{0, 7, -12, 12}[index % 4];
            voice.lowCutHz = 40 * index;
            voice.highCutHz = 20'000 - 900 * index;
        }
        addVoice(preset, voice);
    }
    return preset;
}

void voices(benchmark::State& state, const char* settings, int frames) {
    const std::vector<double> times =
        timeInTurn(state, {floorWork(8192), engineWork(layered(settings, 1, false), 1, frames),
                           engineWork(layered(settings, 1 + furtherVoices, false), 1, frames),
                           engineWork(layered(settings, 1 + furtherVoices, true), 1, frames)});
    state.counters["floor_ns"] = times[0];
    state.counters["one_voice"] = times[1] / times[0];
    state.counters["each_further"] = (times[2] - times[1]) / furtherVoices / times[0];
    state.counters["each_unlike"] = (times[3] - times[1]) / furtherVoices / times[0];
}

/// What a further voice of a cloud costs: each has its own pitch, decay and pan. Live, the hops come one by one.
void cloud(benchmark::State& state) {
    const Preset one = test::presetWith("size=131072 window=8192 hop=2048");
    Preset many = one;
    const Cloud made = makeCloud(many, everyVoiceOf(many), 1 + furtherVoices);
    for (const char* spread : {"pitch=-12:12", "decay=1s:8s", "pan=-1:1"})
        applySpread(parseSpread(spread), many, made.voices());
    constexpr int frames = 1 << 16;
    const std::vector<double> times =
        timeInTurn(state, {floorWork(8192), engineWork(one, 1, frames), engineWork(many, 1, frames),
                           engineWork(one, 1, frames, 2048), engineWork(many, 1, frames, 2048)});
    state.counters["floor_ns"] = times[0];
    state.counters["each_further"] = (times[2] - times[1]) / furtherVoices / times[0];
    state.counters["each_hop_by_hop"] = (times[4] - times[3]) / furtherVoices / times[0];
}

void modulated(benchmark::State& state) {
    const Preset still;
    Preset moving;
    moving.voices[0].modulators = {{Modulator::Source::Sine, Control::Decay, 1, 0.7},
                                   {Modulator::Source::Sine, Control::Pitch, 2, 1.3},
                                   {Modulator::Source::Sine, Control::TailLevel, 6, 3}};
    const std::vector<double> times = timeInTurn(state, {engineWork(still), engineWork(moving)});
    state.counters["of_unmodulated"] = times[1] / times[0];
}

BENCHMARK_CAPTURE(voices, 8192, "size=8192", 1 << 19)->Apply(repeated);
BENCHMARK_CAPTURE(voices, shortHop, "size=262144 hop=2048", 1 << 15)->Apply(repeated);
BENCHMARK_CAPTURE(voices, shortWindow, "size=131072 window=8192 hop=2048", 1 << 16)->Apply(repeated);
BENCHMARK(cloud)->Apply(repeated);
BENCHMARK(modulated)->Apply(repeated);

} // namespace
} // namespace spectrail::bench
