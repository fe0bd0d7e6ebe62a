#include "app/plugin/Instance.h"
#include "app/plugin/Player.h"
#include "tests/app/plugin/Bounce.h"
#include "tests/support/Checks.h"
#include "tests/support/HeapWatch.h"
#include "tests/support/Scratch.h"

#include <QObject>

#include <algorithm>
#include <array>
#include <cmath>
#include <initializer_list>
#include <string>
#include <thread>
#include <utility>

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
                 {R"({"format": "spectrail-plugin", "version": 2})", "newer Spectrail"},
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
        const std::array<plugin::HostBlock::Note, 1> notes{{{100, 67}}};
        int call = 0;
        int heapCalls = 0;
        QVERIFY(eventually([&] {
            heapCalls += heapCallsDuring([&] {
                instance.values().setByHost(call % plugin::hostParameterCount, call / plugin::hostParameterCount % 2);
                instance.process({burst_.view().first(480), output.view(), notes, 100.0 + call, 0.5 * call});
            });
            return ++call > 64 && !instance.status().player->takeReadings().columns.empty();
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

    void deckBPlaysOnceItIsWanted() {
        plugin::Instance instance;
        instance.restore(plugin::encodeState({.decks = {Preset{}, presetWith("size=512")}}));
        instance.activate(rate);
        QCOMPARE(instance.status().player->engine().status().tailDelayFrames[1].size(), 0U);
        instance.values().setByHost(plugin::Crossfade, 1);
        instance.activate(rate);
        VERIFY_BELOW(errorDb(bounce(instance, burst_).view(), rendered(presetWith("size=512"), burst_).view()), -80);
    }

    void choosingTheSameProgramAgainKeepsTheEdits() {
        plugin::Instance instance;
        QCOMPARE(instance.state().decks[0].name, "Default");
        instance.loadProgram(3);
        QVERIFY(instance.state().decks[0] == plugin::programs()[3]);
        instance.values().setByHost(plugin::PitchOffset, 5);
        plugin::Instance reopened;
        reopened.restore(instance.save());
        reopened.loadProgram(3);
        QCOMPARE(reopened.state().decks[0].pitchOffsetSemitones, 5.0);
    }

    void instancesComeAndGoWhileOthersPlay() {
        const StereoBuffer expected = rendered({}, burst_);
        std::array<double, 2> worstDb{-300, -300};
        {
            const auto rounds = [&](double& worst) {
                for (int round = 0; round < 3; ++round) {
                    plugin::Instance instance;
                    instance.activate(rate);
                    const std::jthread window([&] {
                        instance.setEditorOpen(true);
                        instance.save();
                    });
                    worst = std::max(worst, errorDb(bounce(instance, burst_).view(), expected.view()));
                }
            };
            const std::jthread other([&] { rounds(worstDb[0]); });
            rounds(worstDb[1]);
        }
        VERIFY_BELOW(std::max(worstDb[0], worstDb[1]), -80);
    }
};

SPECTRAIL_TEST(InstanceTest)

} // namespace spectrail::test

#include "InstanceTest.moc"
