#include "app/audio/render/EmbeddedPreset.h"
#include "app/system/Machine.h"
#include "tests/support/Checks.h"
#include "tests/support/Rig.h"
#include "tests/support/Servers.h"

#include <QObject>
#include <QString>

#include <algorithm>
#include <csignal>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace spectrail::test {

class LiveCommandTest : public QObject {
    Q_OBJECT

    using Words = std::vector<std::string>;

    /// The place in `loop` at which the first frames of `part` are found, or -1.
    static int placeOf(ConstStereoView part, const StereoBuffer& loop) {
        const float* samples = loop.view().left;
        const float* found = std::search(samples, samples + loop.frames(), part.left, part.left + 64);
        return found == samples + loop.frames() || peakLevel(part.first(64)) == 0 ? -1
                                                                                  : static_cast<int>(found - samples);
    }

    /// A is the input as it is, and B its tail alone. They change every second.
    Words abArguments(const std::string& api) {
        writeBytes(*folder_ / "a.json", R"({"dry-level": 0, "voices": [{"er-level": "off", "tail-level": "off"}]})");
        writeBytes(*folder_ / "b.json",
                   R"({"dry-level": "off", "voices": [{"er-level": "off", "tail-level": -6, "tail-delay": 600}]})");
        return {"live",
                "--api",
                api,
                "--input",
                "device",
                "--preset",
                *folder_ / "a.json",
                "--preset-b",
                *folder_ / "b.json",
                "--switch-every",
                "1.5",
                "--seconds",
                "6",
                "--record",
                take()};
    }

    void checkAbTake(const Outcome& outcome) {
        QVERIFY2(outcome.status == 0, qPrintable(outcome.errors));
        VERIFY_CONTAINS(outcome.out, "late blocks: ");
        const StereoBuffer audio = readSound(take()).audio;
        QCOMPARE(audio.frames(), framesIn(6));
        int foundInA = 0;
        for (int probe = 0; probe < 8; ++probe) {
            foundInA += placeOf(during(audio, 3.6 + probe / 10.0, 6), riff_) >= 0 ? 1 : 0;
            QCOMPARE(placeOf(during(audio, 5.1 + probe / 10.0, 6), riff_), -1);
        }
        VERIFY_ABOVE(foundInA, 5);
        const ConstStereoView tail = during(audio, 5.1, 6);
        const StereoBuffer model = rendered(tailWith("tail-level=-6 tail-delay=600"), loopedRiff(6));
        const ConstStereoView expected = during(model, 5.1, 6);
        VERIFY_NEAR(levelDb(tail), levelDb(expected), 2);
        VERIFY_NEAR(PowerSpectrum(tail).centroidHz() / PowerSpectrum(expected).centroidHz(), 1, 0.25);
    }

    StereoBuffer loopedRiff(int seconds) const {
        StereoBuffer looped(seconds * rate);
        for (int at = 0; at < looped.frames(); at += riff_.frames())
            copy(riff_.view(), looped.view().from(at));
        return looped;
    }

    Words endlessTake() { return {"live", "--input", recording("loop_amen"), "--record", take()}; }
    Path take() { return *folder_ / "take.wav"; }

    bool takeReaches(double seconds) {
        return eventually([&] {
            return std::filesystem::exists(take()) && static_cast<double>(file_size(take())) > 8 * seconds * rate + 200;
        });
    }

    std::optional<Scratch> folder_;
    StereoBuffer guitar_{framesIn(2)};
    /// So short against the decay that its tail is the same wherever in the loop a take begins.
    StereoBuffer riff_{rate / 8};

    /// The stretch that begins 0.5 s from now, once it is in the take.
    StereoBuffer soon() {
        const double from = static_cast<double>(readSound(take()).audio.frames()) / rate + 0.5;
        takeReaches(from + 0.5);
        StereoBuffer stretch(framesIn(0.4));
        copy(during(readSound(take()).audio, from, from + 0.4), stretch.view());
        return stretch;
    }

private slots:
    void initTestCase() {
        copy(during(readSound(recording("guit_em9")).audio, 0.2, 2.2), guitar_.view());
        copy(guitar_.view().slice(rate / 2, riff_.frames()), riff_.view());
    }
    void init() { folder_.emplace(); }

    void aJackInputIsSwitchedAndRecordedButNotMonitored() {
        const JackServer jack;
        const JackInstrument instrument("guitar", riff_, 2);
        Words arguments = abArguments("jack");
        arguments.insert(arguments.end(), {"--device", "guitar"});
        checkAbTake(runCli(arguments));
        QCOMPARE(instrument.loudestHeard(), 0.0F);
    }

    void aPulseInputIsSwitchedAndRecorded() {
        const PulseServer pulse;
        writeSound(*folder_ / "guitar.wav", loopedRiff(80).view());
        const Child player("paplay", {"--device=microphone", "--latency-msec=200", *folder_ / "guitar.wav"});
        Words arguments = abArguments("pulse");
        arguments.insert(arguments.end(), {"--input-device", "Monitor of microphone"});
        checkAbTake(runCli(arguments));
    }

    void aMonoMicrophoneFeedsBothSidesAndCanBeMonitored() {
        const JackServer jack;
        const JackInstrument instrument("mic", guitar_, 1);
        QCOMPARE(
            runCli({"live", "--device", "mic", "--monitor", "--seconds", "1", "--record", take(), "--set", "width=0"})
                .status,
            0);
        const StereoBuffer audio = readSound(take()).audio;
        VERIFY_ABOVE(levelDb(audio.view()), -50);
        VERIFY_NEAR(correlation(audio.view()), 1, 1e-6);
        VERIFY_ABOVE(instrument.loudestHeard(), 0.01);
    }

    void aLiveFileEqualsItsRender() {
        const JackServer jack;
        writeSound(*folder_ / "in.wav", guitar_.view());
        const Outcome outcome = runCli(
            {"live", "--input", *folder_ / "in.wav", "--seconds", "1.9", "--record", take(), "--set", "tail-delay=1s"});
        VERIFY_CONTAINS(outcome.out, "tail delay: 1000.0 ms");
        QVERIFY(
            identical(readSound(take()).audio.view(), during(rendered(presetWith("tail-delay=1s"), guitar_), 0, 1.9)));
    }

    void aLiveStretchEqualsItsRenderAndADeviceIsRefused() {
        const JackServer jack;
        writeSound(*folder_ / "in.wav", during(guitar_, 0, 0.25));
        const auto stretched = [](Words arguments) {
            arguments.insert(arguments.end(), {"--stretch", "8", "--stretch-set", "purity=0.5", "--seed", "3", "--set",
                                               "tail-delay=1s", "--encoding", "float"});
            return runCli(arguments);
        };
        QCOMPARE(stretched({"live", "--input", *folder_ / "in.wav", "--seconds", "2", "--record", take()}).status, 0);
        QCOMPARE(
            stretched({"render", *folder_ / "in.wav", *folder_ / "out.wav", "--tail", "0", "--threads", "1"}).status,
            0);
        const StereoBuffer audio = readSound(take()).audio;
        QVERIFY(identical(during(audio, 0, 1.997),
                          during(readSound(*folder_ / "out.wav").audio, 0, 1.997))); // which then fades
        VERIFY_BETWEEN(levelDb(audio.view()), -40, -10);
        VERIFY_CONTAINS(stretched({"live", "--seconds", "1"}).errors, "a device cannot be slowed down");
    }

    void aNoteRepitchesAnAutomatedFreezeAndALearntControllerEndsIt() {
        const JackServer jack;
        JackKeyboard keyboard;
        writeSound(*folder_ / "in.wav", tones({440}, framesIn(0.7), 60 * rate).view());
        writeBytes(*folder_ / "keys.json", R"({"dry-level": "off", "voices": [{"er-level": "off", "tail-level": 0,
            "decay": 200, "modulators": [{"source": "key", "target": "pitch", "depth": 12}]}]})");
        makeFolder(settingsFolder());
        writeBytes(settingsFolder() / "state.json",
                   R"({"settings": {"midi-bindings": ["controller 2 7 tail-level"]}})");
        Child live(SPECTRAIL_CLI, {"live", "--input", *folder_ / "in.wav", "--preset", *folder_ / "keys.json",
                                   "--automate", "freeze=0:off,0.6:on", "--record", take()});
        QVERIFY(takeReaches(0.6) && eventually([&] { return keyboard.isLinked(); }));
        keyboard.send(0xB1, 7, 0); // far from the knob, so nothing moves
        const StereoBuffer frozen = soon();
        VERIFY_ABOVE(PowerSpectrum(frozen.view()).shareBetween(420, 460), 0.9);

        keyboard.send(0x90, 72, 100);
        QVERIFY(eventually([&] { return PowerSpectrum(soon().view()).shareBetween(850, 910) > 0.9; }));
        VERIFY_NEAR(levelDb(soon().view()), levelDb(frozen.view()), 6);
        keyboard.send(0xB1, 7, 127);
        keyboard.send(0xB1, 7, 0);
        QVERIFY(eventually([&] { return peakLevel(soon().view()) == 0; }));
        live.signal(SIGINT);
        QCOMPARE(live.finish().status, 0);
        std::vector<std::string> warnings;
        QCOMPARE(readEmbeddedPerformance(take(), warnings).sequence.curves.size(), 1U);
        std::filesystem::remove(settingsFolder() / "state.json");
    }

    void aPedalLeavesALayersOwnFreezeAlone() {
        const JackServer jack;
        JackKeyboard keyboard;
        writeSound(*folder_ / "in.wav", tones({440}, framesIn(0.7), 60 * rate).view());
        writeBytes(*folder_ / "layers.json", R"({"voices": [{"decay": 100, "freeze": "on", "tail-level": 0,
            "modulators": [{"source": "key", "target": "pitch", "depth": 12}]}, {"decay": 100}]})");
        makeFolder(settingsFolder());
        writeBytes(settingsFolder() / "state.json", R"({"settings": {"midi-bindings": ["controller 1 64 freeze"]}})");
        Child live(SPECTRAIL_CLI,
                   {"live", "--input", *folder_ / "in.wav", "--preset", *folder_ / "layers.json", "--record", take()});
        QVERIFY(takeReaches(1) && eventually([&] { return keyboard.isLinked(); }));
        std::filesystem::remove(settingsFolder() / "state.json");
        keyboard.send(0xB0, 64, 127);
        keyboard.send(0xB0, 64, 0);
        keyboard.send(0x90, 72, 100); // it shows that the pedal has arrived
        QVERIFY(eventually([&] { return !(PowerSpectrum(soon().view()).shareBetween(420, 460) > 0.1); }));
        VERIFY_BETWEEN(levelDb(soon().view()), -40, 0);
    }

    void aKilledTakeOpensElsewhere() {
        const JackServer jack;
        Child live(SPECTRAIL_CLI, endlessTake());
        QVERIFY(takeReaches(1.5));
        live.signal(SIGKILL);
        live.finish();
        const double secondsOnDisk = static_cast<double>(file_size(take())) / 8 / rate;
        VERIFY_NEAR(runTool("soxi", {"-D", take()}).toDouble(), secondsOnDisk, 0.2);
        VERIFY_NEAR(runTool("ffprobe", {"-v", "error", "-show_entries", "format=duration", "-of", "csv=p=0", take()})
                        .toDouble(),
                    secondsOnDisk, 0.2);
        VERIFY_ABOVE(levelDb(during(readSound(take()).audio, 1, 1.3)), -40);
    }

    void ctrlCFinishesTheTake() {
        const JackServer jack;
        Child live(SPECTRAIL_CLI, endlessTake());
        QVERIFY(takeReaches(0.5));
        live.signal(SIGINT);
        const Outcome outcome = live.finish();
        QCOMPARE(outcome.status, 0);
        VERIFY_CONTAINS(outcome.errors,
                        "holds " + QString::number(readSound(take()).audio.frames() / double{rate}, 'f', 2) + " s");
    }

    void aServerThatStopsEndsItWithStatusOne() {
        JackServer jack;
        Child live(SPECTRAIL_CLI, endlessTake());
        QVERIFY(takeReaches(0.5));
        jack.stop();
        const Outcome outcome = live.finish();
        QCOMPARE(outcome.status, 1);
        VERIFY_CONTAINS(outcome.errors, "has stopped");
        VERIFY_ABOVE(readSound(take()).audio.frames(), framesIn(0.5));
    }

    void withoutADeviceNothingIsWrittenOrLost() {
        writeBytes(take(), "precious");
        VERIFY_CONTAINS(runCli(endlessTake()).errors, "exists already");
        Words arguments = endlessTake();
        arguments.emplace_back("--overwrite");
        const Outcome outcome = runCli(arguments);
        QCOMPARE(outcome.status, 1);
        VERIFY_CONTAINS(outcome.errors, "No audio device could be opened");
        QCOMPARE(readBytes(take()), "precious");
    }

    void devicesListsTheServers() {
        const JackServer jack;
        const PulseServer pulse;
        const QString listed = runCli({"devices", "--json"}).out;
        VERIFY_CONTAINS(listed, "\"name\": \"system\"");
        VERIFY_CONTAINS(listed, "\"name\": \"speakers\"");
    }
};

SPECTRAIL_TEST(LiveCommandTest)

} // namespace spectrail::test

#include "LiveCommandTest.moc"
