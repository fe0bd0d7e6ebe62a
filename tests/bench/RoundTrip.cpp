// From the microphone to the speaker, through the real program on a private PipeWire.

#include "tests/support/PipeWire.h"

#include <benchmark/benchmark.h>

namespace spectrail::bench {
namespace {

void micToSpeaker(benchmark::State& state) {
    const test::PrivateHome home;
    test::PipeWireDesktop desktop;
    for ([[maybe_unused]] const auto iteration : state) {
        test::MonitoredMic live(desktop);
        state.counters["before_ms"] = live.delayMs(3);
        live.stall();
        state.counters["after_stall_ms"] = live.delayMs(3);
        state.counters["xruns"] = live.finish();
    }
}
BENCHMARK(micToSpeaker)->Iterations(1)->Unit(benchmark::kSecond);

} // namespace
} // namespace spectrail::bench
