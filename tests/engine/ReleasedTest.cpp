// What programs and back ends that were written for a release do.

#include "app/compute/Compute.h"
#include "cpu-fallback/CpuBackend.h"
#include "cpu-fallback/CpuProcessor.h"
#include "engine/TakenSound.h"
#include "engine/mix/VoicePlayer.h"
#include "engine/tail/FailoverBackend.h"
#include "engine/tail/TailDesign.h"
#include "tests/support/Checks.h"
#include "tests/support/Rig.h"

#include <QObject>

#include <array>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace spectrail::test {

/// It has only the calls of the first release. Unless it `knowsExtras`, it drops all that came later.
class ReleasedBackend : public Backend {
public:
    ReleasedBackend(WorkerPool& pool, bool knowsExtras) : inner_(cpu::makeBackend(pool)), knowsExtras_(knowsExtras) {}

    std::string description() const override { return "Old"; }
    std::uint64_t hostBytes(const GroupShape& shape) const override { return inner_->hostBytes(shape); }
    bool readsExtras() const override { return knowsExtras_; }
    std::unique_ptr<TailProcessor> makeProcessor(const GroupShape& shape) override {
        const GroupShape first{shape.sampleRate, shape.size, shape.hop, shape.voices, shape.maxHops};
        return std::make_unique<Old>(inner_->makeProcessor(knowsExtras_ ? shape : first), knowsExtras_);
    }

private:
    struct Old : TailProcessor {
        Old(std::unique_ptr<TailProcessor> wrapped, bool extras) : inner(std::move(wrapped)), knowsExtras(extras) {}

        void setVoices(std::span<const TailVoice> voices) override {
            std::vector<TailVoice> known;
            for (const TailVoice& voice : voices)
                known.push_back(knowsExtras ? voice : TailVoice{voice.coefficients, voice.release});
            inner->setVoices(known);
        }
        void process(Position start, ConstStereoView input, std::span<const StereoView> tails) override {
            inner->process(start, input, tails);
        }
        void skip(ConstStereoView input, std::span<const StereoView> tails) override { inner->skip(input, tails); }
        void readColumn(std::span<const std::uint8_t> chosen, std::span<float> rows) override {
            inner->readColumn(chosen, rows);
        }
        void save(GroupState& state) override { inner->save(state); }
        void restore(const GroupState& state) override { inner->restore(state); }

        std::unique_ptr<TailProcessor> inner;
        bool knowsExtras;
    };

    std::unique_ptr<Backend> inner_;
    bool knowsExtras_;
};

class ReleasedTest : public QObject {
    Q_OBJECT

    /// A sum whose knobs are turned, whose voices are selected in turn and joined by another, and which then rings out.
    StereoBuffer perform(Backend& backend, const std::string& settings) {
        Preset preset = presetWith("size=1024 hop=128 tilt=0.5 drift=1.3 " + settings);
        addLayer(preset, edited(preset, "tail-level=-20 mode=arithmetic decay-curve=200:4,5k:0.5"));
        Engine engine({.blockFrames = 1024}, backend, pool_);
        return play(engine, noiseBurst(20'000, 70'000).view(), 3000, [&](int frame) {
            if (frame == 6000)
                preset = edited(preset, "decay=4s");
            if (frame == 12'000)
                addVoice(preset, preset.voices[0]);
            const Scene scene{.decks = {preset}, .watch = Scene::Watch{Deck::A, preset.voices[frame / 9000 % 2].id}};
            if (frame <= 30'000)
                engine.load(frame < 30'000 ? scene : Scene{.decks = {Preset{}}});
            engine.maintain();
        });
    }

    WorkerPool pool_{1};
    std::unique_ptr<Backend> cpu_ = cpu::makeBackend(pool_);

private slots:
    void aBackEndOfTheFirstReleaseGetsKnobsAndSums() {
        const StereoBuffer expected = perform(*cpu_, "");
        VERIFY_BETWEEN(levelDb(expected.view().from(65'000)), -60, -20);
        ReleasedBackend old(pool_, false);
        VERIFY_BELOW(errorDb(perform(old, "").view(), expected.view()), -90);
        FailoverBackend guarded(std::make_unique<ReleasedBackend>(pool_, false), cpu::makeBackend(pool_), {});
        VERIFY_BELOW(errorDb(perform(guarded, "").view(), expected.view()), -90);
        VERIFY_THROWS(perform(old, "window=512"), "Old has no short window");
    }

    void oneThatReadsExtrasGetsThem() {
        ReleasedBackend old(pool_, true);
        const std::string settings = "window=512 pitch=5 freeze=on";
        VERIFY_BELOW(
            errorDb(perform(old, settings).view().first(30'000), perform(*cpu_, settings).view().first(30'000)), -90);
    }

    void theReleasedFactoriesGiveProcessorsThatTakeOverFromEachOther() {
        Compute compute({.backend = BackendChoice::Cpu});
        const GroupShape shape{.size = 512, .hop = 256};
        const std::array voices{TailDesigner(rate).design({.size = shape.size})};
        const auto hopOf = [&](TailProcessor& processor, Position start, int loudFrames) {
            StereoBuffer tail(shape.hop);
            processor.setVoices(voices);
            processor.process(start, noiseBurst(loudFrames, shape.hop).view(), std::array{tail.view()});
            return tail;
        };
        const std::unique_ptr<TailProcessor> alone = compute.backend().makeProcessor(shape);
        const std::unique_ptr<TailProcessor> first = cpu_->makeProcessor(shape);
        const std::unique_ptr<TailProcessor> second = cpu_->makeProcessor(shape);
        hopOf(*alone, 0, shape.hop);
        hopOf(*first, 0, shape.hop);
        QVERIFY(second->takeOver(*first, {.voices = {0}}));
        const StereoBuffer expected = hopOf(*alone, shape.hop, 0);
        VERIFY_BETWEEN(levelDb(expected.view()), -60, 0);
        QVERIFY(identical(hopOf(*second, shape.hop, 0).view(), expected.view()));
        second->forget();
        QCOMPARE(peakLevel(hopOf(*second, 0, 0).view()), 0);
    }

    void theExtrasOfAVoiceCount() {
        const GroupShape shape{.size = 512, .hop = 64, .maxHops = 8, .sums = 1};
        const auto tailOf = [&](const auto& set, int output) {
            cpu::CpuProcessor processor(shape, std::make_shared<const cpu::Tables>(shape), pool_);
            set(processor);
            std::array tails{StereoBuffer(512), StereoBuffer(512)};
            processor.process(0, noiseBurst(512, 512).view(), std::array{tails[0].view(), tails[1].view()});
            return tails[output];
        };
        TailVoice voice = TailDesigner(rate).design({.size = 512, .hop = 64});
        voice.extras.pitchStep = transposeUnit / 2;
        voice.extras.driftPerHop = 2;
        voice.extras.sum = 0;
        const TailSettings same =
            TailDesigner(rate).settingsOf({.size = 512, .hop = 64, .driftBins = 8, .pitchSemitones = 12});
        QVERIFY(identical(tailOf([&](TailProcessor& on) { on.setVoices(std::array{voice}); }, 1).view(),
                          tailOf([&](TailProcessor& on) { on.setTails(std::array{same}); }, 0).view()));
    }

    void thePrunedInverseEqualsTheWholeOne() {
        const GroupShape shape{.size = 8192, .hop = 64};
        const cpu::Tables tables(shape);
        const Position end = 7L * shape.hop;
        const CarrierRecipe recipe =
            carrierRecipe({.lastBin = 4096, .side = 1}, shape.geometry(), end, tables.blend.data());
        const StereoBuffer padded = noiseBurst(shape.bins(), shape.bins() + binPadding);
        const ConstStereoView envelope = padded.view().first(shape.bins());
        StereoBuffer buffer(cpu::PrunedInverse::spectrumFloats(shape.size));
        const StereoView spectra = buffer.view();
        StereoBuffer samples(shape.size);
        cpu::packCarrier(recipe, tables.transform.twiddles(), envelope, spectra.left, spectra.right);
        tables.transform.invert(spectra.left, samples.view().left);
        const cpu::PrunedInverse& pruned = tables.pruned.value();
        cpu::writeCarrier(recipe, envelope, pruned.binsIn(spectra.left), pruned.binsIn(spectra.right));
        pruned.invert(spectra.left, end, samples.view().right);
        Floats window(std::size_t{2} * shape.hop, 1);
        pruned.compensate(window);
        VERIFY_BETWEEN(peakLevel(samples.view()), 10, 200);
        for (int i = 0; i < 2 * shape.hop; ++i)
            VERIFY_NEAR(samples.view().right[(end + i) % pruned.period()] * window[i], samples.view().left[end + i],
                        0.01);
    }

    void aSoundIsTakenOnceAndKept() {
        Rig rig({.live = true, .blockFrames = 512, .waitsForTails = true});
        const Preset open = tailWith("size=1024");
        rig.engine.load({.decks = {open}});
        rig.play(tones({440}, 8192, 8192).view(), 512);
        Preset preset = edited(open, "freeze=on gate=closed");
        rig.engine.load({.decks = {preset}});
        rig.engine.awaitHeldSounds({.decks = {preset}});
        const std::vector<TakenSound> taken = rig.engine.takeHeldSounds();
        QVERIFY(taken.size() == 1 && rig.engine.takeHeldSounds().empty());
        QVERIFY(keep(taken[0], preset) == 0 && preset.voices[0].held.spectrum().size == 1024);
    }

    void aVoicePlayerPlaysEchoesAndATail() {
        const auto ring = std::make_shared<StereoRing>(1024);
        ring->write(0, impulse(1).view());
        VoicePlayer player(ring);
        player.change(
            {.echoes = {1, {0}, {{{0.5F}, {0.5F}}}}, .echoGain = 1, .tailGain = 0.25F, .tailDelayFrames = 10});
        StereoBuffer output(16);
        player.play({.input = impulse(16).view()}, 1000, output.view());
        StereoBuffer expected(16);
        addScaled(impulse(1).view(), 0.5F, expected.view());
        addScaled(impulse(1).view(), 0.25F, expected.view().from(10));
        QVERIFY(identical(output.view(), expected.view()));
    }
};

SPECTRAIL_TEST(ReleasedTest)

} // namespace spectrail::test

#include "ReleasedTest.moc"
