#include "app/audio/render/Render.h"
#include "engine/tail/GpuBackend.h"
#include "gpu/CudaTailBackend.h"
#include "gpu/Devices.h"
#include "tests/gpu/HandPlayed.h"
#include "tests/gpu/emulation/Emulation.h"
#include "tests/support/Checks.h"
#include "tests/support/Rig.h"
#include "tests/support/Scratch.h"

#include <QObject>
#include <QString>

#include <cmath>
#include <cstdint>
#include <numeric>
#include <thread>
#include <vector>

namespace spectrail::test {

/// Which GPU, and when.
class GpuChoiceTest : public QObject {
    Q_OBJECT

    /// About 0.045 of a core for each voice, by the CPU's estimate.
    static GroupShape groupOf(int voices, int size = 8192) {
        return {.size = size, .hop = size / 32, .voices = voices};
    }

    /// It is not live, and so waits for the GPU.
    static Compute automatic(int threads = 1) {
        return Compute({BackendChoice::Auto, threads, false, [] { return gpu::makeTailBackend({.live = false}); }});
    }

    static QString describe(const Compute& compute) { return QString::fromStdString(compute.description()); }

    static void installCards() {
        emulation::reset({.devices = 4,
                          .cards = {{"Small 3050", 86, 20, 1700},
                                    {"Old Titan", 61, 300, 1500},
                                    {"Wide 2080", 75, 68, 1500},
                                    {"Fast 4070", 89, 46, 2400}}});
    }

private slots:
    void init() { emulation::reset(); }
    void cleanup() { QCOMPARE(emulation::faults(), ""); }

    void lightWorkStartsNoCuda() {
        Compute compute = automatic();
        Engine engine({}, compute.tailBackend(), compute.pool());
        engine.load({.decks = {presetWith("")}});
        VERIFY_ABOVE(levelDb(play(engine, noiseBurst(9000, 9000).view(), 9000, {}).view()), -40);
        const auto processor = compute.tailBackend().makeGroupProcessor({.voices = 16});
        QCOMPARE(emulation::counters().calls, 0);
        VERIFY_CONTAINS(describe(compute), "too little work to start the GPU");
    }

    void aGrowingGroupMovesToTheGpuAndBackWithItsTails() {
        Compute compute = automatic();
        Compute cpu({BackendChoice::Cpu, 1});
        HandPlayed found(compute.tailBackend(), groupOf(1));
        HandPlayed expected(cpu.tailBackend(), groupOf(1));
        const auto load = [&] {
            return cpu.tailBackend().estimatedHopSeconds(found.shape, found.shape.voices) * rate / found.shape.hop;
        };
        for (bool onGpu = false; !onGpu; onGpu = describe(compute) == "Emulated GPU") {
            QCOMPARE(emulation::counters().calls, 0);
            VERIFY_BELOW(load(), 0.5);
            found.addVoice();
            expected.addVoice();
            VERIFY_BELOW(errorDb(found.play(1).view(), expected.play(1).view()), -90);
        }
        VERIFY_ABOVE(load(), 0.5);

        StateMap fewer{std::vector(found.shape.voices, 0), {}};
        std::iota(fewer.voices.begin(), fewer.voices.end(), 0);
        while (describe(compute) == "Emulated GPU") {
            VERIFY_ABOVE(load(), 0.25);
            fewer.voices.pop_back();
            found.change(fewer);
            expected.change(fewer);
            VERIFY_BELOW(errorDb(found.play(1).view(), expected.play(1).view()), -90);
        }
        VERIFY_BELOW(load(), 0.25);
        VERIFY_CONTAINS(describe(compute), "too little work for the Emulated GPU");
    }

    void theLoadCountsAllGroupsAndAllThreads() {
        Compute wide = automatic(4);
        wide.tailBackend().makeGroupProcessor(groupOf(16));
        Compute narrow = automatic();
        const auto first = narrow.tailBackend().makeGroupProcessor(groupOf(6));
        QCOMPARE(emulation::counters().calls, 0);
        const auto second = narrow.tailBackend().makeGroupProcessor(groupOf(6, 16'384));
        QCOMPARE(describe(narrow), "Emulated GPU; light groups stay on the CPU");
    }

    void aShortRenderStartsNoCuda() {
        Compute compute = automatic();
        const Scratch folder;
        writeSound(folder / "in.wav", noiseBurst(2000, 2000).view());
        RenderJob job{folder / "in.wav", folder / "out.wav", tailWith("size=8192 hop=64"), 0.1};
        for (int layer = 1; layer < 5; ++layer)
            addLayer(job.preset, tailWith("size=8192 hop=64"));
        VERIFY_NEAR(render(job, compute, [](double /*share*/) { return true; }).seconds, 0.14, 0.01);
        QCOMPARE(emulation::counters().calls, 0);

        job.tailSeconds = 60;
        job.overwrite = true;
        QVERIFY(render(job, compute, [](double /*share*/) { return emulation::counters().kernels == 0; }).cancelled);
    }

    /// By the formulas, 64 such voices load 3.0 cores, which on 16 threads is 0.38 of the time. On the GPU they take
    /// 0.07. So 4 s are saved after 13 s of audio.
    void aRenderIsJudgedByTheSecondsSavedAndByNothingBesideIt() {
        Compute compute = automatic(16);
        const auto goesToTheGpu = [&](double seconds) {
            GroupShape shape = groupOf(64);
            shape.maxHops = 64;
            shape.renderSeconds = seconds;
            const auto processor = compute.tailBackend().makeGroupProcessor(shape);
            return describe(compute).startsWith("Emulated GPU");
        };
        auto beside = compute.tailBackend().makeGroupProcessor(groupOf(100, 4096));
        QVERIFY(!goesToTheGpu(11));
        QCOMPARE(emulation::counters().calls, 0);
        QVERIFY(goesToTheGpu(16));
        beside.reset();
        QVERIFY(!goesToTheGpu(0)); // as live, where it is too light
        compute.expectAudio(16);
        QVERIFY(goesToTheGpu(0));
    }

    void aGroupThatStaysOnTheCpuKeepsItsEstimateBesideOneOnTheGpu() {
        Compute compute = automatic();
        const auto estimateFor = [](TailBackend& backend) { return backend.estimatedHopSeconds(groupOf(7), 7); };
        auto lighter = compute.tailBackend().makeGroupProcessor(groupOf(7));
        const auto heavier = compute.tailBackend().makeGroupProcessor(groupOf(14));
        QCOMPARE(describe(compute), "Emulated GPU; light groups stay on the CPU");
        QCOMPARE(estimateFor(compute.tailBackend()), estimateFor(compute.cpuTailBackend()));
        lighter = compute.tailBackend().makeGroupProcessor(groupOf(7)); // which now follows the other
        QCOMPARE(estimateFor(compute.tailBackend()), estimatedGpuHopSeconds(groupOf(7), 7));
    }

    void aGroupOnTheGpuHasAShorterTailDelayAndItsSumsUntilTheGpuFails() {
        Preset preset = tailWith("size=65536 hop=4096 window=16384 tail-delay=1 high-cut=300");
        while (preset.voices.size() < 80)
            addVoice(preset, preset.voices[0]);
        const auto delayOf = [](const Engine& engine) { return engine.status().tailDelayFrames[0][0]; };
        const EngineConfig config{.live = true, .blockFrames = 4096, .waitsForTails = true};
        Compute cpu({BackendChoice::Cpu, 1});
        Engine onCpu(config, cpu.tailBackend(), cpu.pool());
        onCpu.load({.decks = {preset}});
        VERIFY_ABOVE(delayOf(onCpu) + 4096, framesIn(0.25)); // too slow for a sum

        Compute compute = automatic();
        Engine engine(config, compute.tailBackend(), compute.pool());
        engine.load({.decks = {preset}});
        engine.maintain();
        const GroupShape shape{.size = 65'536, .hop = 4096, .voices = 80, .window = 16'384};
        QCOMPARE(delayOf(engine), 4096 + std::ceil(estimatedGpuHopSeconds(shape, 2) * rate));
        VERIFY_BETWEEN(delayOf(engine), 4096 + framesIn(0.0004), 4096 + framesIn(0.002));

        const auto playAHop = [&] {
            play(engine, noiseBurst(4096, 4096).view(), 4096, {});
            awaitTails(engine);
        };
        playAHop();
        const std::int64_t before = emulation::counters().bytesDown;
        playAHop();
        QCOMPARE(emulation::counters().bytesDown - before, 8 * 4096 + 4 * 80); // one sum, and its voices' meters

        emulation::loseDevice();
        playAHop();
        engine.maintain();
        QCOMPARE(delayOf(engine), delayOf(onCpu));
    }

    void theStrongestThatRunsOurKernelsIsTheDefault() {
        installCards();
        const auto backend = gpu::makeTailBackend();
        QCOMPARE(backend->description(), "Fast 4070");
        HandPlayed group(*backend, {.size = 64, .hop = 32});
        StereoBuffer tail;
        std::thread([&] { tail = group.play(1); }).join(); // which has not selected the device
        VERIFY_ABOVE(peakLevel(tail.view()), 1e-3);
    }

    void aNumberOrAPartOfTheNameChooses() {
        installCards();
        const auto chosen = [](const char* choice) { return gpu::makeTailBackend({choice})->description(); };
        QCOMPARE(chosen("0"), "Small 3050");
        QCOMPARE(chosen("2"), "Wide 2080");
        QCOMPARE(chosen("3050"), "Small 3050");
        QCOMPARE(chosen("wIDE"), "Wide 2080");
        VERIFY_THROWS(chosen("titan"), "the Old Titan does not start (loading the kernels: no kernel image");
        for (const char* wrong : {"4", "-1", "99999999999999999999", "Radeon"})
            VERIFY_THROWS(chosen(wrong), QString("no GPU \"%1\" (0 is Small 3050, 1 is Old Titan, 2 is").arg(wrong));
    }

    void theSurveyNamesVersionsAndDevices() {
        installCards();
        const GpuSurvey survey = gpu::survey();
        QCOMPARE(survey.driverCudaVersion + " " + survey.runtimeVersion + " " + survey.cufftVersion,
                 "13.0 13.0 12.0.0");
        QCOMPARE(survey.devices.size(), 4);
        QCOMPARE(survey.devices[2].name, "Wide 2080");
        QCOMPARE(survey.devices[2].capability, 75);
        QCOMPARE(survey.devices[2].clockMhz, 1500);
    }
};

SPECTRAIL_TEST(GpuChoiceTest)

} // namespace spectrail::test

#include "GpuChoiceTest.moc"
