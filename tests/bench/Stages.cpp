// The passes of one voice, each on its own and for both channels.

#include "cpu-fallback/ShapeTables.h"
#include "engine/mix/MixKernels.h"
#include "engine/tail/VoiceDesign.h"
#include "tests/bench/Measure.h"
#include "tests/support/Rig.h"

#include <algorithm>
#include <string>
#include <vector>

namespace spectrail::bench {
namespace {

enum class Stage { Analyse, Follow, FollowWithPower, Carrier, Invert, Overlap, Echoes };

void stage(benchmark::State& state, Stage which) {
    const auto size = static_cast<int>(state.range(0));
    const GroupShape shape{.size = size, .hop = size / 2};
    const cpu::ShapeTables tables(shape);
    const Voice voice =
        test::presetWith("size=" + std::to_string(size) + (which == Stage::FollowWithPower ? " color=1.3" : ""))
            .voices[0];
    const TailCoefficients coefficients = VoiceDesigner(test::rate).settingsOf(voice).coefficients;
    const Echoes echoes = designEchoes(voice, test::rate);
    StereoBuffer input = test::noiseBurst(size + test::rate, size + test::rate);
    StereoBuffer packed(cpu::RealTransform::packedFloats(size));
    StereoBuffer magnitudes(shape.bins() + binPadding);
    StereoBuffer envelope = magnitudes;
    StereoBuffer overlap(shape.hop);
    StereoBuffer tail(shape.hop);
    Floats samples(size);
    cpu::PaddedBins bins(4, shape.bins());
    const cpu::StereoBins spectra{bins.split(), {bins[2], bins[3]}};

    const auto runStage = [&](Stage now) {
        if (now == Stage::Follow || now == Stage::FollowWithPower)
            cpu::followBins(coefficients, magnitudes.view(), nullptr, envelope.first(shape.bins()), 0.1F);
        if (now == Stage::Carrier)
            cpu::addCarrier(carrierRecipe(coefficients, shape.geometry(), 0, tables.blend.data()), 0,
                            envelope.first(shape.bins()), spectra, true, nullptr, nullptr);
        for (int at = 0; now == Stage::Echoes && at < shape.hop; at += sliceFrames)
            writeEchoes(echoes, 1, input.view().from(test::rate + at), tail.first(sliceFrames));
        for (const int c : {0, 1}) {
            if (now == Stage::Analyse) {
                cpu::multiply(input.view().channel(c), tables.analysis.data(), samples.data(), size);
                tables.inverse.magnitudes(samples.data(), packed.view().left, magnitudes.view().channel(c));
            }
            if (now == Stage::Invert) {
                cpu::packSpectrum(tables.inverse.twiddles(), spectra[c], packed.view().left);
                tables.inverse.invert(packed.view().left, samples.data());
            }
            if (now == Stage::Overlap)
                cpu::overlapAdd(samples.data(), samples.data() + shape.hop, tables.synthesis.data(),
                                overlap.view().channel(c), tail.view().channel(c), shape.hop);
        }
    };
    for (const Stage earlier : {Stage::Analyse, Stage::Follow, Stage::Carrier, Stage::Invert})
        runStage(earlier);
    const int hops = std::max(4, (1 << 19) / size);
    reportFloors(state, size,
                 {[&] {
                      for (int hop = 0; hop < hops; ++hop)
                          runStage(which);
                  },
                  1.0 * hops * shape.hop});
}

void stageSizes(benchmark::internal::Benchmark* benchmark) {
    benchmark->Arg(2048)->Arg(8192)->Arg(262'144)->Iterations(21)->Unit(benchmark::kMillisecond);
}

BENCHMARK_CAPTURE(stage, analyse, Stage::Analyse)->Apply(stageSizes);
BENCHMARK_CAPTURE(stage, follow, Stage::Follow)->Apply(stageSizes);
BENCHMARK_CAPTURE(stage, followWithPower, Stage::FollowWithPower)->Apply(stageSizes);
BENCHMARK_CAPTURE(stage, carrier, Stage::Carrier)->Apply(stageSizes);
BENCHMARK_CAPTURE(stage, invert, Stage::Invert)->Apply(stageSizes);
BENCHMARK_CAPTURE(stage, overlap, Stage::Overlap)->Apply(stageSizes);
BENCHMARK_CAPTURE(stage, echoes, Stage::Echoes)->Apply(stageSizes);

} // namespace
} // namespace spectrail::bench
