#include "app/audio/live/Session.h"
#include "app/compute/SelfTest.h"
#include "app/system/Machine.h"
#include "engine/tail/VoiceDesign.h"
#include "gpu/CudaTailBackend.h"
#include "tests/gpu/emulation/Emulation.h"
#include "tests/support/Checks.h"
#include "tests/support/Live.h"
#include "tests/support/Rig.h"
#include "tests/support/Servers.h"

#include <QObject>
#include <QString>

#include <array>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <stdexcept>

namespace spectrail::test {

class FailoverTest : public QObject {
    Q_OBJECT

    static Compute emulated(BackendChoice choice) {
        return Compute({choice, 1, true, [] { return gpu::makeTailBackend(); }});
    }

    /// Long enough for a checkpoint, with a turned knob, a voice that joins, and view columns.
    static StereoBuffer perform(Compute& compute) {
        Preset preset = edited(unlikeVoices({256, halfHop, 3}), "dry-level=off");
        Engine engine({.sampleRate = 8000, .blockFrames = 256}, compute.tailBackend(), compute.pool());
        return play(engine, noiseBurst(1500, 3584).view(), 256, [&](int frame) {
            if (frame == 512)
                preset = edited(preset, "decay=5s");
            if (frame == 768)
                addLayer(preset, tailWith("size=256 tail-delay=1"));
            if (frame <= 768)
                engine.load({.decks = {preset}, .watch = frame == 512 ? std::optional(Scene::Watch{}) : std::nullopt});
        });
    }

private slots:
    void cleanup() { QCOMPARE(emulation::faults(), ""); }

    void aRestartForgetsTheSoundOnTheGpuAndInItsJournal() {
        const StereoBuffer input = noiseBurst(1500, 2048);
        std::int64_t callsUntilMidway = 0;
        for (const bool fails : {false, true}) {
            emulation::reset(fails ? emulation::Setup{.failingCall = callsUntilMidway, .sticky = true}
                                   : emulation::Setup{});
            Compute compute = emulated(BackendChoice::Cuda);
            Engine engine({.sampleRate = 8000, .blockFrames = 256}, compute.tailBackend(), compute.pool());
            engine.load({.decks = {edited(unlikeVoices({256, halfHop, 3}), "dry-level=off")}});
            const StereoBuffer first = play(engine, input.view(), 256, {});
            engine.restart();
            const StereoBuffer second = play(engine, input.view(), 256, [&](int frame) {
                callsUntilMidway = frame == 256 && !fails ? emulation::counters().calls : callsUntilMidway;
            });
            VERIFY_BELOW(errorDb(second.view(), first.view()), -90);
            QCOMPARE(compute.gpuFailure().empty(), !fails);
        }
    }

    void aFailureAtEachCallEndsOnTheCpuOrInAClearError() {
        Compute cpu({BackendChoice::Cpu, 1});
        const StereoBuffer expected = perform(cpu);
        emulation::reset();
        {
            Compute compute = emulated(BackendChoice::Cuda);
            VERIFY_BELOW(errorDb(perform(compute).view(), expected.view()), -90);
        }
        const std::int64_t calls = emulation::counters().calls;

        int takeovers = 0;
        int errors = 0;
        for (const bool sticky : {false, true})
            for (std::int64_t call = 0; call < calls; ++call) {
                emulation::reset({.failingCall = call, .sticky = sticky});
                try {
                    Compute compute = emulated(BackendChoice::Cuda);
                    const StereoBuffer found = perform(compute);
                    VERIFY_AUDIO_BELOW(found, errorDb(found.view(), expected.view()), -90);
                    takeovers += compute.gpuFailure().empty() ? 0 : 1;
                } catch (const std::runtime_error& error) {
                    VERIFY_CONTAINS(error.what(), ": ");
                    ++errors;
                }
                QCOMPARE(emulation::faults(), "");
            }
        qInfo() << calls << "calls," << takeovers << "takeovers," << errors << "errors";
        VERIFY_ABOVE(takeovers, 200);
    }

    void skippedHopsAreReplayedAsSkipsAndTakeNoCheckpointEach() {
        const GroupShape shape{.size = 512, .hop = 64};
        const StereoBuffer input = noiseBurst(shape.hop, shape.hop);
        const auto lastHopOn = [&](Compute&& compute) {
            const auto processor = compute.tailBackend().makeGroupProcessor(shape);
            processor->setTails(std::array{VoiceDesigner(rate).settingsOf(presetWith("size=512 hop=64").voices[0])});
            StereoBuffer tail(shape.hop);
            for (int hop = 0; hop < 40; ++hop) {
                if (hop == 39)
                    emulation::loseDevice();
                if (hop < 10 || hop > 36)
                    processor->process(hop * shape.hop, input.view(), std::array{tail.view()});
                else
                    processor->skip(input.view(), std::array{tail.view()});
            }
            return tail;
        };
        emulation::reset();
        const StereoBuffer found = lastHopOn(emulated(BackendChoice::Cuda));
        QCOMPARE(emulation::counters().bytesDown, 39 * 8 * shape.hop);
        VERIFY_BELOW(errorDb(found.view(), lastHopOn(Compute({BackendChoice::Cpu, 1})).view()), -90);
    }

    void whatIsMissingIsNamed() {
        const auto causeWith = [](const emulation::Setup& setup) {
            emulation::reset(setup);
            return thrownBy([] {
                emulated(BackendChoice::Cuda).tailBackend().makeGroupProcessor({.size = 1 << 20, .hop = 1 << 19});
            });
        };
        VERIFY_CONTAINS(causeWith({.driverVersion = 0}), "no NVIDIA driver");
        VERIFY_CONTAINS(causeWith({.driverVersion = 12'020}),
                        "too old: it supports CUDA 12.2, and this build needs 13.0");
        VERIFY_CONTAINS(causeWith({.devices = 0}), "finds no GPU");
        VERIFY_CONTAINS(causeWith({.memoryBytes = 10'000'000}), "not enough GPU memory");
        QCOMPARE(emulation::counters().acquisitions, 0);
    }

    void autoUsesTheGpuWhereItPaysAndSaysWhy() {
        const auto descriptionFor = [](const emulation::Setup& setup, int voices) {
            emulation::reset(setup);
            Compute compute({BackendChoice::Auto, 1, false,
                             [] { return gpu::makeTailBackend(); }}); // it waits, since it is not live
            const auto processor = compute.tailBackend().makeGroupProcessor({.hop = 256, .voices = voices});
            return QString::fromStdString(compute.description());
        };
        QVERIFY(descriptionFor({}, 16).startsWith("Emulated GPU"));
        VERIFY_CONTAINS(descriptionFor({}, 1), "too little work");
        VERIFY_CONTAINS(descriptionFor({.memoryBytes = 1000}, 16), "): not enough GPU memory");
        VERIFY_CONTAINS(descriptionFor({.driverVersion = 0}, 16), "): no NVIDIA driver");
    }

    void aFrozenTailAndItsTakeOutliveTheGpu() {
        emulation::reset();
        const JackServer jack(1024);
        const Scratch folder;
        writeSound(folder / "in.wav", noiseBurst(framesIn(0.3), framesIn(0.3), 0.1F).view());
        Compute compute = emulated(BackendChoice::Cuda);
        Session session(compute, {});
        session.load({.decks = {tailWith("size=2048 freeze=on tail-delay=1s")}});
        session.open({.api = "jack"});
        QVERIFY(reaches(session, SessionStatus::State::Running));
        const Path take = folder / "take.wav";
        Patchbay& bay = session.bay();
        bay.player.open(std::make_unique<AudioReader>(folder / "in.wav"));
        bay.player.waitUntilPrimed();
        bay.player.setPlaying(true);
        recordTo(bay.recorder, take, framesIn(4));

        QVERIFY(eventually([&] { return bay.recorder.seconds() > 1.2; }));
        emulation::loseDevice();
        QVERIFY(eventually([&] { return !bay.recorder.isRecording(); }));
        const StereoBuffer audio = readSound(take).audio;
        VERIFY_ABOVE(levelDb(during(audio, 1.5, 2)), -30);
        for (int stretch = 20; stretch < 40; ++stretch)
            VERIFY_NEAR(levelDb(during(audio, stretch / 10.0, stretch / 10.0 + 0.1)), levelDb(during(audio, 1.5, 2)),
                        0.7);
        VERIFY_CONTAINS(session.takeNotices().at(0).text.c_str(), "The CPU has taken over");
    }

    void theRealModuleLoadsAndAnswers() {
        const Path module = programFolder() / "libspectrail-cuda.so";
        if (!std::filesystem::exists(module))
            QSKIP("This build has no CUDA module.");
        const QString libraries = runTool("readelf", {"--dynamic", module});
        VERIFY_CONTAINS(libraries, "libcufft");
        QVERIFY(!libraries.contains("fftw"));
        QVERIFY(!runTool("readelf", {"--dynamic", SPECTRAIL_CLI}).contains("libcu"));
        if (std::filesystem::exists("/proc/driver/nvidia"))
            QSKIP("This machine has a driver.");
        VERIFY_THROWS(loadGpuModule(module), "no NVIDIA driver is installed");
    }

    void aForeignModuleIsRefused() {
        VERIFY_THROWS(loadGpuModule("libm.so.6"), "belongs to another version");
        VERIFY_THROWS(loadGpuModule(SPECTRAIL_SOURCE "/LICENSE"), "does not load");
    }
};

SPECTRAIL_TEST(FailoverTest)

} // namespace spectrail::test

#include "FailoverTest.moc"
