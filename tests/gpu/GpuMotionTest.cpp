#include "app/compute/SelfTest.h"
#include "engine/tail/GpuFailover.h"
#include "gpu/CudaTailBackend.h"
#include "tests/gpu/HandPlayed.h"
#include "tests/gpu/emulation/Emulation.h"
#include "tests/support/Checks.h"
#include "tests/support/Rig.h"

#include <QObject>
#include <QTest>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

namespace spectrail::test {

/// What moves from hop to hop, on the emulated GPU and across a fail-over, against the CPU.
class GpuMotionTest : public QObject {
    Q_OBJECT

    static constexpr int steps = 36;

    struct Performance {
        std::vector<StereoBuffer> tails; ///< by step
        std::vector<float> energies;     ///< at the end
    };

    static void move(HandPlayed& group, int step) {
        for (TailSettings& voice : group.voices) {
            const auto turn = static_cast<int>(voice.coefficients.seed) + step;
            TailCoefficients& moved = voice.coefficients;
            moved.pitchStep =
                turn % 3 == 0 ? transposeUnit : std::llround(transposeUnit * std::exp2(1.7 * std::sin(turn)));
            moved.driftBins = 3 * (turn % 5 - 2);
            moved.fallPerHop = 0.01F * static_cast<float>(1 + turn % 7);
            moved.tilt = 0.4F * static_cast<float>(turn % 5 - 2);
            moved.leftGain = std::sqrt(1 - 0.5F * static_cast<float>(turn % 5 - 2));
            moved.rightGain = std::sqrt(1 + 0.5F * static_cast<float>(turn % 5 - 2));
            moved.sum = turn / 3 % (group.shape.sums + 1) - 1;
            moved.gain = moved.sum < 0 ? 1 : 0.2F * static_cast<float>(1 + turn % 6);
        }
    }

    /// Pitch, drift, decay, pan and the sums move at each step. Voices and sums come and go, some with no checkpoint
    /// between.
    static Performance perform(TailBackend& backend, int window, const std::function<void(int)>& before = {}) {
        HandPlayed group(
            backend,
            {.sampleRate = 8000, .size = 128, .hop = 16, .voices = 4, .maxHops = 4, .window = window, .sums = 2});
        group.voices[1] = group.newVoice({.decayMs = 300, .tilt = 0.5, .decayCurve = {{200, 4}, {3000, 0.25}}});
        group.voices[2] = group.newVoice({.mode = FollowerMode::Arithmetic, .driftBins = 3, .lowCutHz = 900});
        Performance performance;
        for (int step = 0; step < steps; ++step) {
            if (before)
                before(step);
            if (step == 9)
                group.change({{3, -1, 1, 2, 0}, {1, -1, 0}});
            if (step == 10)
                group.change({{4, 2, 3}, {2}});
            for (int count = 0; step == 24 && count < 6; ++count)
                group.addVoice();
            move(group, step);
            performance.tails.push_back(group.play(1 + step % 4, step < 28 ? 0.25F : 0, step == 17));
        }
        performance.energies.resize(group.shape.voices);
        group.processor->readEnergies(performance.energies);
        return performance;
    }

    static double worstErrorDb(const Performance& found, const Performance& expected) {
        double worstDb = -300;
        const auto note = [&](double db) { worstDb = worstOf(worstDb, db); };
        for (int step = 0; step < steps; ++step)
            note(levelDb(expected.tails[step].view()) < -80
                     ? 0
                     : errorDb(found.tails[step].view(), expected.tails[step].view()));
        for (std::size_t voice = 0; voice < expected.energies.size(); ++voice)
            note(20 * std::log10(std::abs((found.energies[voice] + 1e-9) / (expected.energies[voice] + 1e-9) - 1)));
        return worstDb;
    }

    GpuFailover guardedGpu() {
        return {
            gpu::makeTailBackend({.timeoutSeconds = 0.002}), cpu::makeTailBackend(pool_), {.checkpointSeconds = 0.03}};
    }

    WorkerPool pool_{1};
    std::unique_ptr<TailBackend> cpu_ = cpu::makeTailBackend(pool_);

private slots:
    void init() { emulation::reset(); }
    void cleanup() { QCOMPARE(emulation::faults(), ""); }

    void agreesWithTheCpu() {
        for (const int window : {0, 64})
            VERIFY_BETWEEN(worstErrorDb(perform(*gpu::makeTailBackend(), window), perform(*cpu_, window)), -200, -90);
    }

    void aLostDeviceChangesNoSampleAtAnyStep() {
        for (const int window : {0, 64}) {
            const Performance expected = perform(*cpu_, window);
            for (int lostAt = window == 0 ? 0 : 2; lostAt < steps; lostAt += window == 0 ? 1 : 3) {
                emulation::reset();
                GpuFailover backend = guardedGpu();
                const Performance found = perform(backend, window, [&](int step) {
                    if (step == lostAt)
                        emulation::loseDevice();
                });
                VERIFY_BELOW(worstErrorDb(found, expected), -90);
                VERIFY_CONTAINS(backend.failure().c_str(), "launch failure");
                QCOMPARE(emulation::faults(), "");
            }
        }
    }

    void aFailureWithinAChangeOfVoicesChangesNoSample() {
        const Performance expected = perform(*cpu_, 0);
        std::array<std::int64_t, steps> callsBefore{};
        {
            GpuFailover backend = guardedGpu();
            perform(backend, 0, [&](int step) { callsBefore[step] = emulation::counters().calls; });
        }
        VERIFY_ABOVE(callsBefore[11] - callsBefore[10], 20);
        for (std::int64_t call = callsBefore[10]; call < callsBefore[11]; ++call) {
            emulation::reset({.failingCall = call, .sticky = call % 2 == 0});
            GpuFailover backend = guardedGpu();
            VERIFY_BELOW(worstErrorDb(perform(backend, 0), expected), -90);
        }
    }

    void aStreamThatNeverFinishesEndsInAFailOver_data() {
        QTest::addColumn<int>("priority");
        QTest::addColumn<int>("stalledAt");
        QTest::newRow("a hop") << -5 << 14;
        QTest::newRow("a change of voices") << -5 << 9;
        QTest::newRow("only the checkpoint") << 0 << 5;
    }

    void aStreamThatNeverFinishesEndsInAFailOver() {
        QFETCH(int, priority);
        QFETCH(int, stalledAt);
        {
            GpuFailover backend = guardedGpu();
            const Performance found = perform(backend, 0, [&](int step) {
                if (step == stalledAt)
                    emulation::stall(priority);
            });
            VERIFY_BELOW(worstErrorDb(found, perform(*cpu_, 0)), -90);
            VERIFY_CONTAINS(backend.failure().c_str(), "no answer within 0.002 s");
        }
        QCOMPARE(emulation::counters().releases, 0); // each would hang too
        emulation::endProcess();
    }

    void aMovingRenderAgreesAndOutlivesTheDevice() {
        Scene scene{.decks = {edited(unlikeVoices({.size = 512, .hop = 64, .voices = 6, .window = 256, .moving = true}),
                                     "dry-level=off")}};
        for (const char* curve :
             {"pitch-offset=0.02:0,0.15:7", "decay-scale=0:1,0.1:0.2", "freeze=0:off,0.12:on,0.16:off"})
            scene.automation.push_back(parseAutomation(curve));
        const StereoBuffer input = noiseBurst(5000, 10'240);
        const auto renderOn = [&](TailBackend& backend, int callFrames, int lostAtFrame = -1) {
            Engine engine({.blockFrames = 512, .sceneIsFinal = true}, backend, pool_);
            engine.load(scene);
            return play(engine, input.view(), callFrames, [&](int frame) {
                if (frame == lostAtFrame)
                    emulation::loseDevice();
            });
        };
        const StereoBuffer expected = renderOn(*cpu_, 512);
        VERIFY_ABOVE(levelDb(expected.view().from(9000)), -60);
        VERIFY_BETWEEN(errorDb(renderOn(*gpu::makeTailBackend(), 333).view(), expected.view()), -200, -90);
        for (const int lostAtFrame : {1024, 4608, 6656}) {
            emulation::reset();
            GpuFailover backend = guardedGpu();
            VERIFY_BELOW(errorDb(renderOn(backend, 512, lostAtFrame).view(), expected.view()), -90);
            VERIFY_CONTAINS(backend.failure().c_str(), "launch failure");
        }
    }

    void aGroupThatHasRungOutLeavesTheDeviceAlone() {
        GpuFailover backend = guardedGpu();
        const GroupShape shape{.size = 128, .hop = 32, .voices = 2, .maxHops = 2};
        HandPlayed found(backend, shape);
        HandPlayed expected(*cpu_, shape);
        QVERIFY(found.processor->isSilent());
        int calls = 0;
        for (HandPlayed* group : {&found, &expected}) {
            group->voices[0].coefficients.fallPerHop = 2;
            group->voices[1].coefficients.fallPerHop = 1; // 55 dB in six hops
            group->play(2);
        }
        for (; !expected.processor->isSilent(); ++calls) {
            QVERIFY(!found.processor->isSilent());
            VERIFY_BELOW(peakLevel(difference(found.play(2, 0).view(), expected.play(2, 0).view()).view()), 1e-7);
        }
        VERIFY_BETWEEN(calls, 12, 18);
        QVERIFY(found.processor->isSilent());

        const emulation::Counters atRest = emulation::counters();
        for (int call = 0; call < 100; ++call) {
            QCOMPARE(peakLevel(found.play(1, 0, call % 2 == 0).view()), 0.0);
            expected.play(1, 0);
        }
        QCOMPARE(emulation::counters().kernels, atRest.kernels);
        QCOMPARE(emulation::counters().copies, atRest.copies);
        VERIFY_BELOW(errorDb(found.play(2).view(), expected.play(2).view()), -90);
        QVERIFY(!found.processor->isSilent());
        QCOMPARE(backend.failure(), "");
        emulation::loseDevice();
        VERIFY_BELOW(errorDb(found.play(2).view(), expected.play(2).view()), -90);
    }
};

SPECTRAIL_TEST(GpuMotionTest)

} // namespace spectrail::test

#include "GpuMotionTest.moc"
