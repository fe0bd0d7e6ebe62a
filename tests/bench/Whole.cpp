// The engine and the command line as a whole. Voices are the default one, with its 18 echoes.

#include "tests/bench/EngineWork.h"
#include "tests/support/Scratch.h"

#include <string>
#include <vector>

namespace spectrail::bench {
namespace {

int sizeOf(const benchmark::State& state) {
    return static_cast<int>(state.range(0));
}

Work defaultVoices(int size, int voices, const std::string& settings = "") {
    Preset preset = test::presetWith("size=" + std::to_string(size) + " " + settings);
    while (std::ssize(preset.voices) < voices)
        addVoice(preset, preset.voices.front());
    return engineWork(preset);
}

void oneVoice(benchmark::State& state) {
    reportFloors(state, sizeOf(state), defaultVoices(sizeOf(state), 1));
}

void furtherVoice(benchmark::State& state) {
    const int size = sizeOf(state);
    const std::vector<double> times =
        timeInTurn(state, {floorWork(size), defaultVoices(size, 1), defaultVoices(size, 17)});
    state.counters["floors"] = (times[2] - times[1]) / 16 / times[0];
}

void color13(benchmark::State& state) {
    const std::vector<double> times =
        timeInTurn(state, {defaultVoices(sizeOf(state), 1), defaultVoices(sizeOf(state), 1, "color=1.3")});
    state.counters["added_percent"] = 100 * (times[1] / times[0] - 1);
}

void transposed(benchmark::State& state) {
    reportFloors(state, sizeOf(state), defaultVoices(sizeOf(state), 1, "transpose=7"));
}

/// A minute of silence after a loud second, against a minute of sound. The long decay never lets the voice sleep.
void silence(benchmark::State& state) {
    const Preset preset = test::presetWith("decay=" + std::to_string(state.range(0)));
    const StereoBuffer sound = test::noiseBurst(test::framesIn(61), test::framesIn(61), 1);
    const StereoBuffer burst = test::noiseBurst(test::framesIn(1), test::framesIn(61), 1);
    const std::vector<double> times =
        timeInTurn(state, {{[&] { test::rendered(preset, sound); }, 1}, {[&] { test::rendered(preset, burst); }, 1}});
    state.counters["of_signal"] = times[1] / times[0];
}

/// The program from start to exit, on two minutes of float WAV.
void wholeRender(benchmark::State& state) {
    const test::Scratch folder;
    const int frames = test::framesIn(120);
    test::writeSound(folder / "in.wav", test::noiseBurst(frames, frames).view());
    int run = 0;
    const auto render = [&] {
        test::runTool(SPECTRAIL_CLI,
                      {"render", folder / "in.wav", folder / (std::to_string(++run) + ".wav"), "--tail", "0",
                       "--threads", "1", "--backend", "cpu", "--set", "size=" + std::to_string(sizeOf(state))});
    };
    reportFloors(state, sizeOf(state), {render, 1.0 * frames});
}

void threeSizes(benchmark::internal::Benchmark* benchmark) {
    benchmark->Arg(2048)->Arg(8192)->Arg(262'144)->Apply(repeated);
}

BENCHMARK(oneVoice)->Apply(threeSizes);
BENCHMARK(furtherVoice)->Apply(threeSizes);
BENCHMARK(color13)->Apply(threeSizes);
BENCHMARK(transposed)->Apply(threeSizes);
BENCHMARK(wholeRender)->Apply(threeSizes);
BENCHMARK(silence)->Arg(1700)->Arg(120'000)->Apply(repeated);

} // namespace
} // namespace spectrail::bench
