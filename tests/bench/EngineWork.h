#pragma once

#include "tests/bench/Measure.h"
#include "tests/support/Rig.h"

#include <memory>

namespace spectrail::bench {

inline constexpr int benchFrames = 1 << 19;

/// A render of noise through the whole engine, without the files.
inline Work engineWork(const Preset& preset, int threads = 1, int frames = benchFrames,
                       int block = EngineConfig{}.blockFrames) {
    const auto rig = std::make_shared<test::Rig>(EngineConfig{.sceneIsFinal = true}, threads);
    rig->engine.load({.decks = {preset}});
    return {[rig, frames, block, input = test::noiseBurst(block, block), output = StereoBuffer(block)]() mutable {
                for (int done = 0; done < frames; done += block)
                    rig->engine.process(input.view(), output.view());
            },
            1.0 * frames};
}

inline void repeated(benchmark::internal::Benchmark* benchmark) {
    benchmark->Iterations(15)->Unit(benchmark::kMillisecond);
}

} // namespace spectrail::bench
