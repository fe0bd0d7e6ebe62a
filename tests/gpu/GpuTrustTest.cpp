#include "app/audio/render/Render.h"
#include "app/compute/CudaModule.h"
#include "gpu/CudaTailBackend.h"
#include "tests/gpu/HandPlayed.h"
#include "tests/gpu/emulation/Emulation.h"
#include "tests/support/Checks.h"
#include "tests/support/Rig.h"
#include "tests/support/Scratch.h"

#include <QObject>
#include <QString>
#include <QTest>

#include <cstdint>
#include <filesystem>
#include <future>
#include <memory>

namespace spectrail::test {

/// A card that computes wrongly, starts slowly or hangs.
class GpuTrustTest : public QObject {
    Q_OBJECT

    /// Heavy enough for the GPU, by the CPU's estimate.
    static constexpr GroupShape heavy{.size = 2048, .hop = 32, .voices = 16, .maxHops = 4};

    static ComputeOptions optionsFor(bool live) {
        return {.threads = 1, .live = live, .loadGpu = [] { return gpu::makeTailBackend(); }};
    }

    static QString describe(const Compute& compute) { return QString::fromStdString(compute.description()); }

    static bool playAlike(HandPlayed& found, HandPlayed& expected) {
        return errorDb(found.play(4).view(), expected.play(4).view()) < -90;
    }

    /// In a new process, as it were. A group that plays no hop launches nothing.
    static std::int64_t kernelsToStart(const emulation::Setup& setup) {
        emulation::reset(setup);
        Compute(optionsFor(false)).tailBackend().makeGroupProcessor(heavy);
        return emulation::counters().kernels;
    }

    Compute cpu_{{BackendChoice::Cpu, 1}};

private slots:
    void init() {
        emulation::reset();
        std::filesystem::remove(gpuCheckFile());
    }

    /// An abandoned thread releases what it holds once its call returns.
    void cleanup() {
        emulation::resume();
        QVERIFY(eventually([] { return !GpuThread::isAnyAbandoned(); }));
        QCOMPARE(emulation::faults(), "");
    }

    void aCardIsCheckedOnceForEachDeviceAndDriver() {
        VERIFY_ABOVE(kernelsToStart({}), 20);
        QCOMPARE(kernelsToStart({}), 0);
        VERIFY_ABOVE(kernelsToStart({.driverVersion = 13'010}), 20);
        VERIFY_ABOVE(kernelsToStart({.cards = {{"Another"}}}), 20);
        QCOMPARE(kernelsToStart({}), 0);
        for (const char* damaged :
             {"{\"version\": 1, \"differences\": [", "[]", "{\"version\": 1, \"differences\": 3}"}) {
            writeBytes(gpuCheckFile(), damaged);
            VERIFY_ABOVE(kernelsToStart({}), 20);
            QCOMPARE(kernelsToStart({}), 0);
        }
    }

    void aCardThatGivesWrongSamplesIsNotUsed_data() {
        QTest::addColumn<float>("gain");
        QTest::addColumn<QString>("difference");
        QTest::newRow("a thousandth too loud") << 1.001F << "by -60 dB";
        QTest::newRow("silence") << 0.0F << "by 0 dB";
        QTest::newRow("not a number") << NAN << "by 0 dB";
    }

    void aCardThatGivesWrongSamplesIsNotUsed() {
        QFETCH(float, gain);
        QFETCH(QString, difference);
        for (const bool isRemembered : {false, true}) {
            emulation::reset({.inverseGain = gain});
            Compute compute(optionsFor(false));
            HandPlayed found(compute.tailBackend(), heavy);
            HandPlayed expected(cpu_.tailBackend(), heavy);
            QVERIFY(playAlike(found, expected));
            VERIFY_CONTAINS(compute.gpuFailure().c_str(), "the Emulated GPU gives wrong samples");
            VERIFY_CONTAINS(compute.gpuFailure().c_str(), difference);
            VERIFY_CONTAINS(describe(compute), "the GPU failed");
            QCOMPARE(emulation::counters().kernels == 0, isRemembered);
        }
    }

    void aCardThatFailsInItsCheckIsReportedAndNotRemembered() {
        {
            ComputeOptions options = optionsFor(false);
            options.loadGpu = [] {
                std::unique_ptr<GpuBackend> gpu = gpu::makeTailBackend();
                emulation::loseDevice();
                return gpu;
            };
            Compute compute(options);
            compute.tailBackend().makeGroupProcessor(heavy);
            VERIFY_CONTAINS(compute.gpuFailure().c_str(), "checking the Emulated GPU: selecting the GPU");
        }
        VERIFY_ABOVE(kernelsToStart({}), 20);
    }

    void theCpuPlaysWhileCudaStartsAndTheTailThenMovesOver() {
        std::promise<void> mayStart;
        ComputeOptions options = optionsFor(true);
        options.loadGpu = [started = mayStart.get_future().share()] {
            started.wait();
            return gpu::makeTailBackend();
        };
        Compute compute(options);
        HandPlayed found(compute.tailBackend(), heavy);
        HandPlayed expected(cpu_.tailBackend(), heavy);
        QVERIFY(playAlike(found, expected));
        found.addVoice();
        expected.addVoice();
        QVERIFY(playAlike(found, expected));
        VERIFY_CONTAINS(describe(compute), "the GPU is getting ready");
        QCOMPARE(compute.tailBackend().estimatedHopSeconds(heavy, 2), cpu_.tailBackend().estimatedHopSeconds(heavy, 2));

        mayStart.set_value();
        bool staysAlike = true;
        QVERIFY(eventually([&] {
            staysAlike = playAlike(found, expected) && staysAlike;
            return describe(compute) == "Emulated GPU";
        }));
        QVERIFY(staysAlike);
        VERIFY_BELOW(compute.tailBackend().estimatedHopSeconds(heavy, 2),
                     cpu_.tailBackend().estimatedHopSeconds(heavy, 2) / 4);
        emulation::loseDevice(); // the state that came from the CPU is its first checkpoint
        QVERIFY(playAlike(found, expected));
        VERIFY_CONTAINS(compute.gpuFailure().c_str(), "launch failure");
    }

    void aPlanThatHangsHoldsUpNeitherItsGroupNorAnotherNorTheEnd() {
        {
            GpuFailover backend(gpu::makeTailBackend(), cpu::makeTailBackend(cpu_.pool()), {.patienceSeconds = 0.001});
            const GroupShape light{.size = 256, .hop = 32, .maxHops = 4};
            HandPlayed playing(backend, light);
            HandPlayed playingOnCpu(cpu_.tailBackend(), light);
            QVERIFY(eventually(
                [&] { return playAlike(playing, playingOnCpu) && backend.description() == "Emulated GPU"; }));

            emulation::stallPlanning();
            HandPlayed found(backend, heavy);
            HandPlayed expected(cpu_.tailBackend(), heavy);
            QVERIFY(eventually([] { return emulation::counters().stalledPlans == 1; }));
            const std::int64_t kernelsBefore = emulation::counters().kernels;
            QVERIFY(playAlike(found, expected));
            QCOMPARE(emulation::counters().kernels, kernelsBefore);
            QVERIFY(playAlike(playing, playingOnCpu));
            VERIFY_ABOVE(emulation::counters().kernels, kernelsBefore + 6);
            playing.addVoice();
            playingOnCpu.addVoice();
            QVERIFY(playAlike(playing, playingOnCpu));
        }
        VERIFY_CONTAINS(emulation::faults().c_str(), "not released");
        QVERIFY(GpuThread::isAnyAbandoned());
    }

    void aRenderWhosePlanHangsEndsOnTheCpuWithAWarning() {
        const Scratch folder;
        writeSound(folder / "in.wav", noiseBurst(2000, 2000).view());
        RenderJob job{.input = folder / "in.wav",
                      .output = folder / "out.wav",
                      .preset = tailWith("size=16384 hop=64"),
                      .tailSeconds = 5};
        emulation::stallPlanning();
        ComputeOptions options = optionsFor(false);
        options.gpuLimitSeconds = 0.05;
        Compute compute(options);
        const RenderResult result = render(job, compute, [](double /*share*/) { return true; });
        VERIFY_CONTAINS(result.warnings.back().c_str(), "no answer within 0.05 s");
        VERIFY_BETWEEN(levelDb(during(readSound(job.output).audio, 0.1, 0.5)), -40, -10);
        QVERIFY(eventually([] { return emulation::counters().stalledPlans == 1; }));
    }

    void aRenderCanBeCancelledWhileItsPlanHangs() {
        emulation::stallPlanning();
        ComputeOptions options = optionsFor(false);
        options.gpuLimitSeconds = HUGE_VAL;
        options.isCancelled = [] { return emulation::counters().stalledPlans > 0; };
        Compute compute(options);
        const auto processor = compute.tailBackend().makeGroupProcessor(heavy);
        VERIFY_CONTAINS(describe(compute), "the GPU is getting ready");
    }

    void aDemandedGpuThatHangsIsAnError() {
        std::promise<void> mayStart;
        ComputeOptions options{.backend = BackendChoice::Cuda, .threads = 1, .gpuLimitSeconds = 0.01};
        options.loadGpu = [started = mayStart.get_future().share()]() -> std::unique_ptr<GpuBackend> {
            started.wait();
            throw Error("too late");
        };
        VERIFY_THROWS(Compute{options}, "CUDA cannot be used: starting CUDA: no answer within 0.01 s");
        mayStart.set_value();

        emulation::stallPlanning();
        GpuFailover backend(gpu::makeTailBackend(), cpu::makeTailBackend(cpu_.pool()),
                            {.insist = true, .limitSeconds = 0.01});
        VERIFY_THROWS(backend.makeGroupProcessor(heavy), "planning or freeing memory: no answer within 0.01 s");
        QVERIFY(eventually([] { return emulation::counters().stalledPlans == 1; }));
    }
};

SPECTRAIL_TEST(GpuTrustTest)

} // namespace spectrail::test

#include "GpuTrustTest.moc"
