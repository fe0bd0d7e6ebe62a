// An instance of the LV2 bundle playing Default, against the engine alone, by the host's block length.

#include "tests/app/plugin/hosts/Lv2Host.h"
#include "tests/bench/Measure.h"
#include "tests/support/Rig.h"

#include <algorithm>
#include <ctime>
#include <map>
#include <string>
#include <vector>

namespace spectrail::bench {
namespace {

/// `times_engine` is against an engine that has its tails computed as the plug-in's are, and `times_render` against one
/// that computes them itself. Both are medians, of the processor time of all threads.
void pluginInstance(benchmark::State& state) {
    const auto block = static_cast<int>(state.range(0));
    const StereoBuffer input = test::noiseBurst(block, block);
    StereoBuffer output(block);
    test::Lv2Host host;
    test::Rig waiting({.live = true, .blockFrames = 1024, .waitsForTails = true});
    test::Rig rendering;
    waiting.engine.load({.decks = {Preset{}}});
    rendering.engine.load({.decks = {Preset{}}});

    const auto ticksOf = [&](auto& processor) {
        const std::clock_t start = std::clock();
        for (int done = 0; done < 1 << 18; done += block)
            processor.process(input.view(), output.view());
        return static_cast<double>(std::clock() - start);
    };
    std::map<std::string, std::vector<double>> ratios;
    while (state.KeepRunning()) {
        const double instance = ticksOf(host);
        ratios["times_engine"].push_back(instance / ticksOf(waiting.engine));
        ratios["times_render"].push_back(instance / ticksOf(rendering.engine));
    }
    for (auto& [name, values] : ratios) {
        std::ranges::sort(values);
        state.counters[name] = values[values.size() / 2];
    }
}

BENCHMARK(pluginInstance)->Arg(64)->Arg(512)->Iterations(61)->Unit(benchmark::kMillisecond);

} // namespace
} // namespace spectrail::bench
