// An instance of the LV2 bundle playing Default, against the engine alone, by the host's block length.

#include "tests/app/plugin/hosts/Lv2Host.h"
#include "tests/bench/Measure.h"
#include "tests/support/Rig.h"

#include <ctime>

namespace spectrail::bench {
namespace {

/// `times_engine` is against an engine that has its tails computed as the plug-in's are, and `times_render` against one
/// that computes them itself. Both compare the processor time of all threads.
void pluginInstance(benchmark::State& state) {
    const auto block = static_cast<int>(state.range(0));
    const StereoBuffer input = test::noiseBurst(block, block);
    StereoBuffer output(block);
    test::Lv2Host host;
    test::Rig waiting({.live = true, .blockFrames = 1024, .waitsForTails = true});
    test::Rig rendering;
    waiting.engine.load({.decks = {Preset{}}});
    rendering.engine.load({.decks = {Preset{}}});

    std::array<double, 3> ticks{};
    const auto time = [&](double& sum, auto& processor) {
        const std::clock_t start = std::clock();
        for (int done = 0; done < 1 << 19; done += block)
            processor.process(input.view(), output.view());
        sum += static_cast<double>(std::clock() - start);
    };
    while (state.KeepRunning()) {
        time(ticks[0], host);
        time(ticks[1], waiting.engine);
        time(ticks[2], rendering.engine);
    }
    state.counters["times_engine"] = ticks[0] / ticks[1];
    state.counters["times_render"] = ticks[0] / ticks[2];
}

BENCHMARK(pluginInstance)->Arg(64)->Arg(512)->Iterations(20)->Unit(benchmark::kMillisecond);

} // namespace
} // namespace spectrail::bench
