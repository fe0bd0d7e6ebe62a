#include "app/compute/SelfTest.h"

#include "engine/Engine.h"
#include "engine/base/Units.h"
#include "engine/tail/GpuBackend.h"
#include "engine/tail/ViewAxis.h"
#include "engine/tail/VoiceDesign.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <memory>
#include <numbers>
#include <random>
#include <span>
#include <utility>

namespace spectrail {
namespace {

constexpr int selfTestRate = 48'000;

/// Sound for the first half and silence for the second, so that envelopes both rise and fall. Tones alone fade in and
/// out, since a step would fill the bins between them.
StereoBuffer selfTestSignal(const SelfTestCase& shape, int hop) {
    StereoBuffer signal(shape.hops > 0 ? shape.hops * hop
                                       : shape.size * (shape.size <= 1024 ? 11 : 3) + shape.size / 2);
    const StereoView sound = signal.first(signal.frames() / 2);
    std::minstd_rand random;
    std::uniform_real_distribution<double> noise(-0.2, 0.2);
    const auto tones = [&](int frame, double lowest) {
        double sum = 0;
        for (const double multiple : {1.0, 3.1, 8.3, 14.9})
            sum += 0.1 * std::sin(lowest * multiple * frame);
        return sum * std::pow(std::sin(std::numbers::pi * frame / sound.frames), 4);
    };
    for (int i = 0; i < sound.frames; ++i) {
        sound.left[i] =
            static_cast<float>(shape.tonal ? tones(i, 0.0576) : noise(random) + 0.02 * std::sin(0.0576 * i));
        sound.right[i] = static_cast<float>(shape.tonal ? tones(i, 0.071) : noise(random) + 0.02 * std::sin(0.31 * i));
    }
    return signal;
}

/// What happens halfway through the input.
void changeHalfway(Preset& preset, const SelfTestCase& shape) {
    if (shape.held) {
        preset.voices.back().freeze = true;
        preset.voices.back().gate = Gate::Closed;
    }
    if (shape.changing) {
        addVoice(preset, preset.voices[1]);
        preset.voices.erase(preset.voices.begin());
    }
}

std::vector<StereoBuffer> tailsOn(TailBackend& backend, WorkerPool& pool, const SelfTestCase& shape) {
    Preset preset = unlikeVoices(shape);
    const StereoBuffer input = selfTestSignal(shape, preset.voices.front().hopSamples());
    const bool changes = shape.held || shape.changing;
    Engine engine({.sampleRate = selfTestRate,
                   .blockFrames = std::min(16'384, 4 * shape.size),
                   .sceneIsFinal = shape.mixed && !changes},
                  backend, pool);
    engine.load({.decks = {preset}});
    if (shape.keys)
        for (const int note : {48, 60, 67})
            engine.send(keyEvent(note, 0.8F));

    std::vector<StereoBuffer> tails(shape.mixed ? 0 : preset.voices.size(), StereoBuffer(input.frames()));
    StereoBuffer mix(input.frames());
    const auto play = [&](int first, int frames) {
        std::vector<StereoView> views(tails.size());
        std::ranges::transform(tails, views.begin(),
                               [&](StereoBuffer& tail) { return tail.view().slice(first, frames); });
        engine.process(input.view().slice(first, frames), mix.view().slice(first, frames), {.voices = views});
    };
    const int unchanged = changes ? input.frames() / 2 : input.frames();
    play(0, unchanged);
    if (changes) {
        changeHalfway(preset, shape);
        engine.load({.decks = {preset}});
        play(unchanged, input.frames() - unchanged);
    }
    if (shape.mixed)
        tails.push_back(std::move(mix));
    return tails;
}

/// The column of the envelope-gram, the voices' energies, and each voice's envelopes in a checkpoint.
std::vector<StereoBuffer> readOutsOn(TailBackend& backend, const SelfTestCase& shape) {
    const Preset preset = unlikeVoices(shape);
    const GroupShape group{selfTestRate, shape.size, preset.voices.front().hopSamples(), shape.voices};
    const std::unique_ptr<GroupProcessor> processor = backend.makeGroupProcessor(group);
    std::vector<TailSettings> settings;
    std::vector tails(shape.voices, StereoBuffer(group.hop));
    std::vector<StereoView> views;
    for (int voice = 0; voice < shape.voices; ++voice) {
        settings.push_back(VoiceDesigner(selfTestRate).settingsOf(preset.voices[voice]));
        views.push_back(tails[voice].view());
    }
    processor->setTails(settings);
    const StereoBuffer input = selfTestSignal(shape, group.hop);
    for (int at = 0; at < input.frames() / 2; at += group.hop)
        processor->process(at, input.view().slice(at, group.hop), views);

    std::vector readOuts{StereoBuffer(viewRows), StereoBuffer(shape.voices)};
    processor->readColumn(std::vector<std::uint8_t>(shape.voices, 1), std::span(readOuts[0].view().left, viewRows));
    processor->readEnergies(std::span(readOuts[1].view().left, shape.voices));
    GroupState state(group);
    if (auto* gpu = dynamic_cast<GpuProcessor*>(processor.get())) {
        const std::shared_ptr<const Checkpoint> checkpoint = gpu->beginCheckpoint();
        gpu->finishCheckpoint();
        checkpoint->unpack(state);
    } else {
        processor->save(state);
    }
    for (GroupState::VoiceState& voice : state.voices)
        readOuts.push_back(std::move(voice.envelope));
    return readOuts;
}

} // namespace

double relativeDifference(ConstStereoView found, ConstStereoView expected) {
    double error = 0;
    double level = 0;
    for (const int channel : {0, 1})
        for (int i = 0; i < expected.frames; ++i) {
            const double wanted = expected.channel(channel)[i];
            error += std::pow(found.channel(channel)[i] - wanted, 2);
            level += wanted * wanted;
        }
    const double ratio = std::sqrt(error / level);
    return std::isfinite(ratio) ? ratio : 1;
}

double differenceDb(TailBackend& reference, TailBackend& candidate, WorkerPool& pool, const SelfTestCase& shape) {
    const auto resultsOn = [&](TailBackend& backend) {
        return shape.readOuts ? readOutsOn(backend, shape) : tailsOn(backend, pool, shape);
    };
    const std::vector<StereoBuffer> expected = resultsOn(reference);
    const std::vector<StereoBuffer> found = resultsOn(candidate);
    double worst = 0;
    for (std::size_t index = 0; index < expected.size(); ++index)
        worst = std::max(worst, relativeDifference(found[index].view(), expected[index].view()));
    return gainToDb(worst);
}

} // namespace spectrail
