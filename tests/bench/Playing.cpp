// What purity and keys add to a voice that listens to a recording, and to one that holds it.

#include "tests/bench/EngineWork.h"
#include "tests/bench/Measure.h"
#include "tests/support/Holding.h"
#include "tests/support/Scratch.h"

#include <memory>
#include <vector>

namespace spectrail::bench {
namespace {

Work playingWork(const Preset& preset, const StereoBuffer& input, int notes) {
    const auto rig = std::make_shared<test::Rig>(EngineConfig{.sceneIsFinal = true});
    rig->engine.load({.decks = {preset}});
    for (int note = 0; note < notes; ++note)
        rig->engine.send(keyEvent(39 + 6 * note, 1));
    return {[rig, &input, output = StereoBuffer(input.frames())]() mutable {
                rig->engine.process(input.view(), output.view());
            },
            1.0 * input.frames()};
}

void purityAndKeys(benchmark::State& state, const char* settings) {
    const StereoBuffer guitar = test::readSound(test::recording("guit_em9")).audio;
    StereoBuffer input(1 << 17);
    copy(guitar.view().first(input.frames()), input.view());
    const Preset plain =
        state.range(0) == 0 ? test::presetWith(settings) : test::holding(test::presetWith(settings), input);
    const std::vector<double> times =
        timeInTurn(state, {playingWork(plain, input, 0), playingWork(test::edited(plain, "purity=1"), input, 0),
                           playingWork(test::edited(plain, "keys=on"), input, 8)});
    state.counters["purity"] = times[1] / times[0];
    state.counters["eight_notes"] = times[2] / times[0];
}

void openAndHeld(benchmark::internal::Benchmark* benchmark) {
    benchmark->ArgName("held")->Arg(0)->Arg(1)->Apply(repeated);
}

BENCHMARK_CAPTURE(purityAndKeys, large, "size=131072 window=8192 hop=2048")->Apply(openAndHeld);
BENCHMARK_CAPTURE(purityAndKeys, small, "size=8192 hop=1024")->Apply(openAndHeld);

} // namespace
} // namespace spectrail::bench
