// The passes of one voice, each on its own and for both channels.

#include "cpu-fallback/CpuProcessor.h"
#include "engine/mix/MixKernels.h"
#include "engine/mix/VoicePlayer.h"
#include "engine/tail/TailDesign.h"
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
    const cpu::Tables tables(shape);
    const Voice voice =
        test::presetWith("size=" + std::to_string(size) + (which == Stage::FollowWithPower ? " color=1.3" : ""))
            .voices[0];
    const TailVoice design = TailDesigner(test::rate).design(voice);
    const Echoes echoes = designEchoes(voice, test::rate);
    StereoBuffer input = test::noiseBurst(size + test::rate, size + test::rate);
    StereoBuffer packed(cpu::RealTransform::packedFloats(size));
    StereoBuffer magnitudes(shape.bins() + binPadding);
    StereoBuffer envelope = magnitudes;
    StereoBuffer overlap(shape.hop);
    StereoBuffer tail(shape.hop);
    Floats samples(size);

    const auto runStage = [&](Stage now) {
        if (now == Stage::Follow || now == Stage::FollowWithPower)
            cpu::followEnvelopes(design.coefficients, magnitudes.view(), design.release->data(),
                                 envelope.first(shape.bins()));
        if (now == Stage::Carrier)
            cpu::packCarrier(carrierRecipe(design.coefficients, shape.geometry(), 0, tables.blend.data()),
                             tables.transform.twiddles(), envelope.view(), packed.view().left, packed.view().right);
        for (int at = 0; now == Stage::Echoes && at < shape.hop; at += VoicePlayer::maxFrames)
            writeEchoes(echoes, 1, input.view().from(test::rate + at), tail.first(VoicePlayer::maxFrames));
        for (const int c : {0, 1}) {
            if (now == Stage::Analyse) {
                cpu::multiply(input.view().channel(c), tables.analysis.data(), samples.data(), size);
                tables.transform.magnitudes(samples.data(), packed.view().left, magnitudes.view().channel(c));
            }
            if (now == Stage::Invert)
                tables.transform.invert(packed.view().channel(c), samples.data());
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

/// A short hop's carrier and inverse, pruned against whole. The arguments are the size and the hop.
void prunedInverse(benchmark::State& state) {
    const GroupShape shape{.size = static_cast<int>(state.range(0)), .hop = static_cast<int>(state.range(1))};
    const cpu::Tables tables(shape);
    const TailVoice design =
        TailDesigner(test::rate).design(test::presetWith("size=" + std::to_string(shape.size)).voices[0]);
    const CarrierRecipe recipe = carrierRecipe(design.coefficients, shape.geometry(), 0, tables.blend.data());
    const StereoBuffer envelope = test::noiseBurst(shape.bins(), shape.bins() + binPadding);
    StereoBuffer buffer(cpu::PrunedInverse::spectrumFloats(shape.size));
    const StereoView spectra = buffer.view();
    Floats samples(shape.size);

    const int hops = std::max(4, (1 << 19) / shape.size);
    const auto whole = [&] {
        for (int hop = 0; hop < hops; ++hop) {
            cpu::packCarrier(recipe, tables.transform.twiddles(), envelope.view(), spectra.left, spectra.right);
            for (const int channel : {0, 1})
                tables.transform.invert(spectra.channel(channel), samples.data());
        }
    };
    const auto pruned = [&] {
        for (int hop = 0; hop < hops; ++hop) {
            cpu::writeCarrier(recipe, envelope.view().first(shape.bins()), tables.pruned->binsIn(spectra.left),
                              tables.pruned->binsIn(spectra.right));
            for (const int channel : {0, 1})
                tables.pruned->invert(spectra.channel(channel), 0, samples.data());
        }
    };
    const std::vector<double> times = timeInTurn(state, {{whole, 1}, {pruned, 1}});
    state.counters["of_whole"] = times[1] / times[0];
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
BENCHMARK(prunedInverse)

    ->Args({8192, 256})
    ->Args({8192, 64})
    ->Args({65'536, 2048})
    ->Args({262'144, 2048})
    ->Iterations(21)
    ->Unit(benchmark::kMillisecond);

} // namespace
} // namespace spectrail::bench
