#include "app/plugin/Instance.h"
#include "app/plugin/Player.h"
#include "app/plugin/Programs.h"
#include "app/presets/core/FactoryPresets.h"
#include "app/system/ProcessWide.h"
#include "tests/app/plugin/Bounce.h"
#include "tests/support/Checks.h"
#include "tests/support/HeapWatch.h"
#include "tests/support/Scratch.h"

#include <QObject>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <initializer_list>
#include <string>
#include <thread>
#include <tuple>
#include <utility>
#include <vector>

namespace spectrail::test {

class InstanceTest : public QObject {
    Q_OBJECT

    const StereoBuffer burst_ = noiseBurst(framesIn(0.2), framesIn(0.6));

    static std::string sample() {
        return readBytes(Path(SPECTRAIL_SOURCE) / "tests/samples/plugin-state-v1.json").toStdString();
    }

private slots:
    void version1OpensWhole() {
        plugin::Instance instance;
        instance.restore(sample());
        plugin::Instance copy;
        copy.restore(instance.save());
        const plugin::PluginState state = copy.state();
        Preset a = presetWith("dry-level=-9 decay=900 size=2048 macro-2=0.5");
        a.name = "Größe";
        a.voices[0].modulators = {{.source = Modulator::macroSource(1), .target = Control::Pitch, .depth = 12}};
        QVERIFY(state.decks[0] == a);
        QCOMPARE(state.decks[1].voices.size(), 2U);
        QCOMPARE(state.decks[1].dryLevelDb, -3.0);
        QVERIFY(state.values == (plugin::HostValueList{-9, 0, 1, 0, 0, 0, 0.25, 0, 0, 0.5}));
        QVERIFY(state.playsB && state.matchLevels);
        QCOMPARE(state.loudnessOffsetDb, 2.5);
        QCOMPARE(plugin::programs()[copy.program()].name, "Glacier");
        QCOMPARE(state.editorSize.width, 1400);
        QCOMPARE(state.editorSize.height, 900);
    }

    void whatCannotBeReadIsKeptUntilAnEdit() {
        const std::string whole = sample();
        for (const auto& [bytes, cause] : std::initializer_list<std::pair<std::string, const char*>>{
                 {whole.substr(0, whole.size() / 2), "not valid JSON"},
                 {std::string("\xFF\0\xFE", 3), "not valid JSON"},
                 {R"({"format": "spectrail-plugin", "version": 3})", "newer Spectrail"},
                 {R"({"format": "spectrail-plugin", "decks": [{"voices": [{}]}, 7]})", "needs \"voices\""},
                 {R"({"format": "spectrail-plugin", "decks": {}})", "two decks"}}) {
            plugin::Instance instance;
            instance.restore(bytes);
            instance.values().setByHost(plugin::Dry, -20);
            const int generation = instance.status().generation;
            instance.apply({.generation = generation, .watch = Scene::Watch{}}); // the editor has only opened
            VERIFY_CONTAINS(instance.status().unread.c_str(), cause);
            QCOMPARE(instance.save(), bytes);
            instance.apply({.generation = generation, .decks = {presetWith("decay=500")}});
            QCOMPARE(plugin::decodeState(instance.save()).decks[0].voices[0].decayMs, 500.0);
            QCOMPARE(instance.status().unread, "");
        }
    }

    void anUnsupportedRatePassesTheInputAndSaysWhy() {
        plugin::Instance instance;
        instance.activate(768'000);
        QVERIFY(identical(bounce(instance, burst_).view(), burst_.view()));
        VERIFY_CONTAINS(instance.status().problem.c_str(), "768,000 Hz");
        instance.activate(96'000);
        VERIFY_BELOW(errorDb(bounce(instance, burst_).view(), rendered({}, burst_, 96'000).view()), -80);
        QCOMPARE(instance.status().problem, "");
    }

    void theAudioThreadLeavesTheHeapAlone() {
        plugin::Instance instance;
        instance.restore(sample());
        instance.setEditorOpen(true);
        instance.activate(rate);
        StereoBuffer output(480);
        int call = 0;
        int heapCalls = 0;
        QVERIFY(eventually([&] {
            heapCalls += heapCallsDuring([&] {
                instance.values().setByHost(call % plugin::hostParameterCount, call / plugin::hostParameterCount % 2);
                if (call % 8 == 7)
                    instance.activate(rate);
                plugin::HostBlock block = hostBlock(instance, burst_.view().first(480), output.view());
                block.follow(0, {100.0 + call, 0.5 * call});
                block.playEvent(100, keyEvent(67, 1));
                block.automate(plugin::Wet, -(call % 5), 200, 400);
                block.finish();
            });
            return ++call > 64 && !instance.status().player->takeReadings({}).columns.empty();
        }));
        QCOMPARE(heapCalls, 0);
    }

    void aKnobCanBeTurnedBackToWhereTheHostFoundIt() {
        plugin::Instance instance;
        const Preset preset = presetWith("dry-level=-6 er-level=off tail-level=off");
        instance.restore(stateWith(preset));
        instance.activate(rate);
        const StereoBuffer noise = noiseBurst(4800, 4800);
        const auto gainDb = [&] {
            return levelDb(during(bounce(instance, noise), 0.05, 0.1)) - levelDb(during(noise, 0.05, 0.1));
        };
        instance.values().setByHost(plugin::Dry, -20);
        VERIFY_NEAR(gainDb(), -20, 0.01);
        const Preset turnedBack = edited(instance.state().decks[0], "dry-level=-6");
        instance.apply({instance.status().generation, {turnedBack}, {{plugin::Dry, -6}}});
        QVERIFY(eventually([&] { return std::abs(gainDb() + 6) < 0.01; }));
    }

    void aSceneThatIsBehindTheHostChangesNoSample() {
        Compute compute({.backend = BackendChoice::Cpu, .threads = 1, .live = true});
        const Preset preset = presetWith("dry-level=-6 wet-level=off");
        plugin::HostValues values(plugin::hostValuesOf(preset));
        plugin::Player player(rate, compute, values);
        const auto gainDb = [&] {
            StereoBuffer output = noiseBurst(4800, 4800);
            for (int at = 0; at < output.frames() && player.beginBlock(); at += 2400)
                player.process(output.view().slice(at, 2400), output.view().slice(at, 2400));
            return levelDb(output.view()) - levelDb(noiseBurst(4800, 4800).view());
        };
        const std::uint32_t revision = values.revision();
        player.load({.decks = {preset}}, revision, 0);
        values.setByHost(plugin::Dry, -30);
        VERIFY_NEAR(gainDb(), -30, 0.001);

        // These were taken before the host moved on: an edit, and a preset of new voices.
        for (const Preset& behind : {edited(preset, "dry-level=0"), presetWith("dry-level=3 wet-level=off")}) {
            player.load({.decks = {behind}}, revision, 0);
            VERIFY_NEAR(gainDb(), -30, 0.001);
        }
    }

    void deckBRunsFromTheFirstSampleIfItDiffers() {
        const Preset b = presetWith("size=512 dry-level=off");
        plugin::Instance instance;
        instance.activate(rate);
        QCOMPARE(instance.status().player->engine().status().tailDelayFrames[1].size(), 0U);
        instance.restore(plugin::encodeState({.decks = {Preset{}, b}}));
        const StereoBuffer output = bounce(instance, burst_, {480}, [&](int at) {
            if (at == framesIn(0.3)) // the input is over
                instance.values().setByHost(plugin::Crossfade, 1);
        });
        VERIFY_BELOW(errorDb(during(output, 0.35, 0.6), during(rendered(b, burst_), 0.35, 0.6)), -80);
    }

    void anActivationForgetsAllThatWasPlayed() {
        const StereoBuffer before = tones({220, 3000}, framesIn(0.33), framesIn(0.33));
        for (const char* name : {"Piano Hall", "Ducked Hall", "Tidal Band", "Warped Tape", "Falling Stars",
                                 "Playable Freeze", "Echoing Clouds", "Concert Hall"}) {
            const int program = plugin::programNamed(name).value();
            plugin::Instance fresh;
            plugin::Instance used;
            const auto prepare = [&](plugin::Instance& instance) {
                instance.activate(rate);
                if (&instance == &used)
                    bounce(used, before); // Default is still ringing when the next preset comes
                instance.loadProgram(program);
                instance.values().setByHost(plugin::Crossfade, 0.25);
            };
            prepare(fresh);
            const StereoBuffer expected = bounce(fresh, burst_);
            fresh.deactivate(); // so that the other gets the same noise
            prepare(used);
            for (int round = 0; round < 2; ++round) {
                StereoBuffer scratch(100);
                plugin::HostBlock block = hostBlock(used, before.view().first(100), scratch.view());
                block.playEvent(0, keyEvent(72, 1));
                block.follow(0, {77, 3.3});
                block.finish();
                bounce(used, before);
                used.activate(rate);
                VERIFY_BELOW(errorDb(bounce(used, burst_).view(), expected.view()), -100);
            }
        }
    }

    void programsKeepTheirPlacesAndLeaveNoFactoryPresetOut() {
        QCOMPARE(plugin::programs().size(), factoryPresets().size());
        for (const LoadedPreset& loaded : factoryPresets())
            QVERIFY(plugin::programs()[plugin::programNamed(loaded.preset.name).value()] == loaded.preset);
        for (const auto& [index, name] :
             {std::pair{0, "Default"}, {1, "Bass Room"}, {20, "Piano Hall"}, {36, "Wooden Room"}, {40, "String Keys"}})
            QCOMPARE(plugin::programs()[index].name, name);
    }

    void aProgramGoesToTheLouderDeckAndAgainUndoesTheEdits() {
        plugin::Instance instance;
        const Preset own = presetWith("decay=500");
        instance.restore(stateWith(own));
        instance.values().setByHost(plugin::Crossfade, 0.75);
        instance.loadProgram(3);
        QVERIFY(instance.state().decks[0] == own);
        QVERIFY(instance.state().decks[1] == plugin::programs()[3]);
        QCOMPARE(instance.values()[plugin::Crossfade], 0.75);
        instance.values().setByHost(plugin::PitchOffset, 5);
        instance.loadProgram(3);
        QVERIFY(instance.state().decks[1] == plugin::programs()[3]);
        QCOMPARE(instance.values()[plugin::PitchOffset], 0.0);
    }

    void aProgramLeavesDryAloneIfItIsOffOrLocked() {
        for (const auto& [dry, locked, expected] :
             {std::tuple{-20.0, false, -6.0}, {-60.0, false, -60.0}, {-20.0, true, -20.0}}) {
            plugin::Instance first;
            first.apply({.dryLock = locked});
            first.values().setByHost(plugin::Dry, dry);
            plugin::Instance instance;
            instance.restore(first.save());
            instance.loadProgram(plugin::programNamed("Piano Hall").value());
            QCOMPARE(instance.state().decks[0].name, "Piano Hall");
            QCOMPARE(instance.state().decks[0].dryLevelDb, expected);
            QCOMPARE(instance.values()[plugin::Dry], expected);
        }
    }

    void theEditorsPresetsDoNotPileUpWhileTheHostIsNotProcessing() {
        plugin::Instance instance;
        instance.activate(rate);
        bounce(instance, burst_);
        for (int step = 1; step <= 7; ++step) {
            const Preset preset = presetWith("tail-delay=" + std::to_string(100 * step));
            instance.apply({.generation = instance.status().generation, .decks = {preset}});
            EngineStatus status;
            QVERIFY(eventually([&] {
                status = instance.status().player->engine().status();
                return status.tailDelayFrames[0] == std::vector{step * rate / 10};
            }));
            VERIFY_BETWEEN(status.ringingTails, 0, 3);
        }
    }

    void instancesComeAndGoWhileOthersPlay() {
        std::array<double, 2> worstDb{-300, -300};
        {
            const auto rounds = [&](int seed) {
                const Preset preset = presetWith("seed=" + std::to_string(seed));
                const StereoBuffer expected = rendered(preset, burst_);
                double& worst = worstDb.at(seed);
                for (int round = 0; round < 3; ++round) {
                    plugin::Instance instance;
                    instance.restore(stateWith(preset));
                    instance.activate(rate);
                    const std::jthread window([&] {
                        instance.setEditorOpen(true);
                        instance.save();
                    });
                    worst = worstOf(worst, errorDb(bounce(instance, burst_).view(), expected.view()));
                }
            };
            const std::jthread other([&] { rounds(0); });
            rounds(1);
        }
        VERIFY_BELOW(worstOf(worstDb[0], worstDb[1]), -80);
    }

    void memoryThatCannotBeSharedIsStillGiven() {
        const std::string name(300, 'x'); // too long for memfd_create, which fails as it does in a strict sandbox
        QCOMPARE(thrownBy([&] { [[maybe_unused]] static const auto& own = processWide<std::string>(name) = "usable"; }),
                 "nothing was thrown");
    }
};

SPECTRAIL_TEST(InstanceTest)

} // namespace spectrail::test

#include "InstanceTest.moc"
