#include "engine/mix/MixKernels.h"
#include "tests/support/Checks.h"
#include "tests/support/Oracle.h"
#include "tests/support/RelayBackend.h"
#include "tests/support/Rig.h"

#include <QObject>

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace spectrail::test {

class SumTest : public QObject {
    Q_OBJECT

    /// Live, so it sums, and yet never late.
    static constexpr EngineConfig plugIn{.live = true, .waitsForTails = true};

    static Preset choir(const std::string& settings, int voices = 6) {
        const std::array changes{"",
                                 "tail-level=-3 decay=400 tilt=0.5",
                                 "pitch=7 low-cut=3k",
                                 "drift=1.5 width=1.5",
                                 "pitch=-5 transpose=2 carrier=real",
                                 "shift=9 high-cut=5k color=2 er-level=-20"};
        Preset preset{.voices = {}};
        for (int voice = 0; voice < voices; ++voice)
            addVoice(preset, presetWith(settings + " " + changes[voice % changes.size()]).voices[0]);
        return preset;
    }

private slots:
    void aSumAgreesWithTheOracle() {
        const StereoBuffer input = noiseBurst(6000, 16'000);
        for (const char* settings : {"size=32", "size=4096", "size=8192 hop=256", "size=4096 window=1024"}) {
            const Preset preset = edited(choir(settings), "dry-level=off tail-delay=50");
            const StereoBuffer found = renderedScene({.decks = {preset}}, input);
            VERIFY_AUDIO_BELOW(found, errorDb(found.view(), oracle(preset, input.view(), rate).view()), -90);
        }
    }

    void onlyVoicesThatNeedTheirOwnSamplesAreInvertedApart() {
        const auto inversesFor = [](const Scene& scene, bool sceneIsFinal = false) {
            WorkerPool pool(1);
            RelayBackend backend(pool);
            std::atomic<int> inverses = 0; // in the last call
            backend.beforeHops = [&](const GroupShape& /*shape*/, std::span<const StereoView> tails) {
                inverses =
                    static_cast<int>(std::ranges::count_if(tails, [](StereoView tail) { return tail.frames > 0; }));
            };
            Engine engine(sceneIsFinal ? EngineConfig{.sceneIsFinal = true} : plugIn, backend, pool);
            engine.load(scene);
            play(engine, noiseBurst(8192, 8192).view(), 1024, {});
            awaitTails(engine);
            return inverses.load();
        };
        Preset preset = choir("size=1024");
        QCOMPARE(inversesFor({.decks = {preset}}), 1);
        QCOMPARE(inversesFor({.decks = {preset}, .watch = Scene::Watch{Deck::A, preset.voices[2].id}}), 2);
        QCOMPARE(inversesFor({.decks = {preset}, .automation = {parseAutomation("tail-level=0:0,9:-3")}}), 6);
        QCOMPARE(inversesFor({.decks = {preset}, .automation = {parseAutomation("wet-level=0:0,9:-3")}}), 1);
        QCOMPARE(inversesFor({.decks = {edited(preset, "tail-delay=240")}}), 6); // with a hop, past 250 ms
        QCOMPARE(inversesFor({.decks = {edited(preset, "tail-delay=2s")}}, true), 1);
        preset.voices[0].modulators = {{.depth = 3}};
        preset.voices[1].tailDelayMs = preset.voices[2].tailDelayMs = 60;
        QCOMPARE(inversesFor({.decks = {preset}}), 3);
    }

    void everySeatThatIsOfferedHasItsMemory() {
        struct LastSeat : WorkerPool {
            LastSeat() : WorkerPool(1) {}
            int threads() const override { return 4; }
            void run(int items, int workers, const void* context, Call call) override {
                for (int item = 0; item < items; ++item)
                    call(context, item, std::min({items, workers, threads()}) - 1);
            }
        } pool;
        for (const char* size : {"size=1024", "size=2048", "size=4096", "size=8192"}) {
            Preset pair = presetWith(size);
            addVoice(pair, pair.voices[0]);
            const auto backend = cpu::makeTailBackend(pool);
            Engine engine({.blockFrames = 512}, *backend, pool);
            const StereoBuffer input = noiseBurst(30'000, 30'000);
            // A voice that enters the sum leaves an overlap, so there are more outputs at work than voices.
            const StereoBuffer output = play(engine, input.view(), 5000, [&](int frame) {
                engine.load({.decks = {pair}, .watch = Scene::Watch{Deck::A, pair.voices[frame / 5000 % 2].id}});
            });
            VERIFY_BELOW(errorDb(output.view(), rendered(pair, input).view()), -120);
        }
    }

    void aKnobBuildsNothing() {
        WorkerPool pool(1);
        RelayBackend backend(pool);
        Engine engine({}, backend, pool);
        const Preset preset = choir("size=1024");
        engine.load({.decks = {preset}});
        const int estimates = backend.estimates;
        const Preset turned = edited(preset, "decay=9s pitch=3 tail-level=0 freeze=on wet-level=-3");
        engine.load({.decks = {turned}});
        QCOMPARE(backend.estimates, estimates);
        const StereoBuffer input = noiseBurst(9000, 9000);
        VERIFY_BELOW(errorDb(play(engine, input.view(), 1024, {}).view(), rendered(turned, input).view()), -120);

        engine.load({.decks = {edited(turned, "pre-delay=5")}}); // a plan, and no processor
        VERIFY_ABOVE(backend.estimates, estimates + 1);
        QCOMPARE(backend.processors, 1);
        engine.load({.decks = {edited(turned, "size=512")}});
        QCOMPARE(backend.processors, 2);
    }

    void movingInAndOutOfTheSumChangesNothing() {
        Scene scene{.decks = {choir("size=1024")}};
        const StereoBuffer input = noiseBurst(40'000, 60'000);
        Rig rig(plugIn);
        const StereoBuffer output = rig.play(input.view(), 3000, [&](int frame) {
            scene.watch = Scene::Watch{Deck::A, scene.decks[0]->voices[frame / 3000 % 6].id};
            rig.engine.load(scene);
            rig.engine.maintain();
        });
        VERIFY_AUDIO_BELOW(output, errorDb(output.view(), rendered(*scene.decks[0], input).view()), -120);
    }

    void aMuteActsWithin250MsAndTheNextOneAtOnce() {
        const Preset all = edited(choir("size=4096"), "dry-level=off tail-delay=200 high-cut=900 low-cut=20");
        Preset fewer = all;
        fewer.voices[1].muted = true;
        const StereoBuffer input = tones({233, 410}, framesIn(3), framesIn(3), 0.05);
        Rig rig(plugIn);
        const StereoBuffer output = rig.play(input.view(), 4800, [&](int frame) {
            rig.engine.load({.decks = {frame >= framesIn(1) && frame < framesIn(1.5) ? fewer : all}});
        });
        VERIFY_AUDIO_BELOW(output, roughness(during(output, 0.5, 2.9)), 0.002);
        VERIFY_BELOW(errorDb(during(output, 1.25, 1.5), during(rendered(fewer, input), 1.25, 1.5)), -110);
        VERIFY_BELOW(errorDb(during(output, 1.53, 3), during(rendered(all, input), 1.53, 3)), -110);
        VERIFY_ABOVE(errorDb(during(output, 1.25, 1.5), during(rendered(all, input), 1.25, 1.5)), -30);
    }

    void aSumOutlastsVoicesThatJoinAndLeave() {
        const Preset six = choir("size=1024");
        Preset seven = six;
        addVoice(seven, presetWith("size=1024 tail-level=off er-level=off").voices[0]);
        const StereoBuffer input = noiseBurst(30'000, 60'000);
        Rig rig(plugIn);
        const StereoBuffer output = rig.play(input.view(), 3000, [&](int frame) {
            rig.engine.load({.decks = {frame / 9000 % 2 == 0 ? six : seven}});
            rig.engine.maintain();
        });
        VERIFY_AUDIO_BELOW(output, errorDb(output.view(), rendered(six, input).view()), -120);
    }

    void aSumPlaysOutWhenAllItsVoicesGetASend() {
        const Preset pair = edited(choir("size=1024", 2), "dry-level=off er-level=off");
        const StereoBuffer input = noiseBurst(framesIn(0.5), framesIn(3));
        Rig rig(plugIn);
        const StereoBuffer output = rig.play(input.view(), 4800, [&](int frame) {
            rig.engine.load({.decks = {frame < framesIn(0.8) ? pair : edited(pair, "er-send=1")}});
        });
        VERIFY_AUDIO_BELOW(output, errorDb(output.view(), rendered(pair, input).view()), -120);
    }

    void aNewSumTakesOverARingingTailWithoutADip() {
        const Preset one = tailWith("size=256 tail-delay=4");
        Preset two = one;
        addVoice(two, edited(one, "tail-level=off").voices[0]);
        const StereoBuffer input = noiseBurst(20'000, 30'000);
        Rig rig(plugIn);
        const StereoBuffer output =
            rig.play(input.view(), 4800, [&](int frame) { rig.engine.load({.decks = {frame < 9600 ? one : two}}); });
        VERIFY_AUDIO_BELOW(output, errorDb(output.view(), rendered(one, input).view()), -120);
    }

    void stemsAddUpToTheMixWhileLevelsMove() {
        const Scene scene{.decks = {choir("size=1024")},
                          .automation = {parseAutomation("wet-level=0:-20,0.4:0"), parseAutomation("decay=0:50,0.4:9s"),
                                         parseAutomation("dry-level=0:0,0.4:-9")}};
        const StereoBuffer input = noiseBurst(15'000, 30'000);
        std::vector<StereoBuffer> stems(6, noiseBurst(30'000, 30'000)); // all of it must be overwritten
        std::vector<StereoView> views;
        views.reserve(stems.size());
        for (StereoBuffer& stem : stems)
            views.push_back(stem.view());
        StereoBuffer sum(30'000);
        StereoBuffer mix(30'000);
        Rig rig;
        rig.engine.load(scene);
        rig.engine.process(input.view(), mix.view(), {.dry = sum.view(), .voices = views});
        for (const StereoBuffer& stem : stems) {
            VERIFY_BETWEEN(levelDb(stem.view()), -50, -10);
            addScaled(stem.view(), 1, sum.view());
        }
        VERIFY_BELOW(errorDb(sum.view(), mix.view()), -120);
        VERIFY_BELOW(errorDb(mix.view(), renderedScene(scene, input).view()), -120);
    }

    void theMeterOfASummedVoiceReadsAsItsOwnSamplesWould() {
        const auto peaksWith = [](const Preset& preset) {
            Rig rig({.live = true, .blockFrames = 256});
            rig.engine.load({.decks = {preset}}, 256);
            rig.play(noiseBurst(30'000, 30'000).view(), 256, [&](int /*frame*/) { awaitTails(rig.engine); });
            return rig.engine.takeVoicePeaks(Deck::A);
        };
        const std::vector<float> summed = peaksWith(edited(choir("size=2048"), "er-level=off"));
        const std::vector<float> apart = peaksWith(edited(choir("size=2048"), "er-level=off tail-delay=260"));
        QCOMPARE(summed.size(), 6U);
        for (std::size_t voice = 0; voice < summed.size(); ++voice)
            VERIFY_NEAR(20 * std::log10(summed[voice] / apart[voice]), 0, 4);
    }
};

SPECTRAIL_TEST(SumTest)

} // namespace spectrail::test

#include "SumTest.moc"
