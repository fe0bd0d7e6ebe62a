#include "app/audio/render/EmbeddedPreset.h"
#include "app/presets/core/PresetStorage.h"
#include "tests/support/Checks.h"
#include "tests/support/Holding.h"
#include "tests/support/MidiBytes.h"
#include "tests/support/Rig.h"
#include "tests/support/Scratch.h"
#include "tests/support/Servers.h"
#include "tests/support/Signals.h"

#include <QByteArray>
#include <QObject>
#include <QString>
#include <QTest>

#include <cmath>
#include <filesystem>
#include <string>
#include <vector>

namespace spectrail::test {

class HoldingCommandsTest : public QObject {
    Q_OBJECT

    QString run(const std::vector<std::string>& arguments, int status = 0) const {
        const Outcome outcome = Child(SPECTRAIL_CLI, arguments, folder_.path()).finish();
        QTest::qCompare(outcome.status, status, qPrintable(outcome.errors), "status", __FILE__, __LINE__);
        return outcome.errors;
    }
    StereoBuffer audioOf(const std::string& name) const { return readSound(folder_ / name).audio; }

    Scratch folder_;
    const Preset a440_ = holdingTones({440}, "size=16384 hop=1024 purity=1");

private slots:
    void initTestCase() {
        writeSound(folder_ / "tone.wav", tones({1000}, framesIn(1), framesIn(1), 0.1).view());
        writeSound(folder_ / "silence.wav", StereoBuffer(framesIn(0.2)).view());
        writePresetFile(folder_ / "a440.json", a440_, false);
        writeBytes(folder_ / "two.mid", midiFileOf(0, {"00 903c7f  8140 3c00  00 487f  8140 4800"})); // a second each
    }

    void aRenderSavesWhatItHasFrozen() {
        const std::vector<std::string> command{
            "render",     "tone.wav",      "first.wav",           "--preset",   "a440.json",    "--set",
            "freeze=off", "--automate",    "freeze=0:off,0.8:on", "--automate", "tilt=0:0,4:1", "--tail",
            "1",          "--save-preset", "My drone.json"};
        QCOMPARE(run(command), "");
        const Preset saved = readPresetFile(folder_ / "My drone.json").preset;
        QCOMPARE(saved.name, "My drone");
        QCOMPARE(saved.voices[0].tilt, 0.5);
        QVERIFY(!readAnyPreset(folder_ / "first.wav").preset.voices[0].held);

        QCOMPARE(run({"render", "silence.wav", "second.flac", "--preset", "My drone.json", "--tail", "1.8"}), "");
        VERIFY_BELOW(errorDb(during(audioOf("second.flac"), 1.2, 2), during(audioOf("first.wav"), 1.2, 2)), -30);
        QCOMPARE(run({"render", "silence.wav", "third.wav", "--preset", "second.flac", "--tail", "1.8"}), "");
        VERIFY_BELOW(errorDb(audioOf("third.wav").view(), audioOf("second.flac").view()), -90);
    }

    void aCloudIsMadeAfterSetAndBeforeSpread() {
        QCOMPARE(run({"render", "silence.wav", "cloud.wav", "--spread", "pitch=0,7", "--cloud", "10", "--set",
                      "tail-level=0", "--preset", "a440.json", "--tail", "1.3", "--save-preset", "cloud.json"}),
                 "");
        const Preset saved = readPresetFile(folder_ / "cloud.json").preset;
        QVERIFY(saved.voices.size() == 10 && saved.voices[9].tailLevelDb == -10 && saved.voices[9].held);
        VERIFY_BETWEEN(PowerSpectrum(audioOf("cloud.wav").view()).shareBetween(650, 670), 0.1, 0.9);
        VERIFY_CONTAINS(run({"render", "tone.wav", "no.wav", "--spread", "pan"}, 2), "KEY=LOW:HIGH");
    }

    void aRenderCanEndInTheMiddleOfAnyCurve() {
        QCOMPARE(run({"render", "tone.wav", "cut.wav", "--tail", "0", "--automate", "shift=0:0,5:9", "--save-preset",
                      "cut.json"}),
                 "");
        QCOMPARE(readPresetFile(folder_ / "cut.json").preset.voices[0].shiftBins, 2);
    }

    void aPresetFileIsNeverReplacedUnasked() {
        VERIFY_CONTAINS(run({"render", "tone.wav", "no.wav", "--save-preset", "a440.json"}, 1), "a440.json");
        std::filesystem::create_directory_symlink(folder_.path(), folder_ / "link");
        for (const char* name : {"tone.wav", "./no.wav", "link/no.wav", "-"})
            VERIFY_CONTAINS(run({"render", "tone.wav", "no.wav", "--overwrite", "--save-preset", name}, 2),
                            "--save-preset");
        QVERIFY(!folder_.names().contains("no.wav"));
    }

    void onlyAPresetOrOtherTextIsEverReplacedByAPreset() {
        for (const char* name : {"sound.wav", "sound.json", "two.mid"}) {
            if (!std::filesystem::exists(folder_ / name))
                std::filesystem::copy_file(folder_ / "tone.wav", folder_ / name);
            const QByteArray before = readBytes(folder_ / name);
            VERIFY_CONTAINS(run({"render", "tone.wav", "no.wav", "--overwrite", "--save-preset", name}, 2), name);
            QCOMPARE(readBytes(folder_ / name), before);
        }
        writeBytes(folder_ / "damaged.json", "{");
        run({"render", "silence.wav", "yes.wav", "--overwrite", "--save-preset", "damaged.json"});
        QCOMPARE(readPresetFile(folder_ / "damaged.json").preset.name, "damaged");
    }

    /// The hop in which it freezes ends at 1.37 s, after the render.
    void aFreezeThatTheRenderEndsInIsSaved() {
        const auto savedAfter = [&](const std::string& name, std::vector<std::string> options) {
            options.insert(options.begin(), {"render", "tone.wav", name + ".wav", "--set", "size=65536", "--set",
                                             "gate=closed", "--save-preset", name + ".json"});
            run(options);
            return readPresetFile(folder_ / (name + ".json")).preset.voices[0];
        };
        const Voice whole = savedAfter("whole", {"--automate", "freeze=0:off,0.8:on", "--tail", "3"});
        QVERIFY(whole.held && whole.holds());
        QVERIFY(savedAfter("short", {"--automate", "freeze=0:off,0.8:on", "--tail", "0"}) == whole);
        QVERIFY(savedAfter("looped", {"--automate", "freeze=0:off,0.8:on", "--loop", "0.5"}) == whole);
        VERIFY_CONTAINS(run({"render", "silence.wav", "open.wav", "--set", "freeze=on", "--tail", "0", "--save-preset",
                             "open.json"}),
                        "only behind a closed gate");
    }

    void aClosedPipeStillSavesThePreset() {
        const std::string script = R"(set -e; options="--set gate=closed --automate freeze=0:off,0.8:on --tail 1"
            "$0" render tone.wav unpiped.wav $options --save-preset unpiped.json
            "$0" render tone.wav - $options --save-preset piped.json | true
            { head -c 40 pcm.wav; cat /dev/zero; } | "$0" render - - --save-preset endless.json | true)";
        writeSound(folder_ / "pcm.wav", StereoBuffer(10).view(), SF_FORMAT_WAV | SF_FORMAT_PCM_16);
        const Outcome outcome = Child("bash", {"-c", script, SPECTRAIL_CLI}, folder_.path()).finish();
        const Voice piped = readPresetFile(folder_ / "piped.json").preset.voices[0];
        QVERIFY(piped.held && piped == readPresetFile(folder_ / "unpiped.json").preset.voices[0]);
        VERIFY_CONTAINS(outcome.errors, "was not read to its end");
        QVERIFY(folder_.names().contains("endless.json"));
    }

    void keysThatAModulatorAddsToAreTold() {
        const auto said = [&](const char* keys) {
            return run({"render", "silence.wav", "told.wav", "--overwrite", "--tail", "0", "--preset",
                        "Playable Freeze", "--midi", "two.mid", "--set", keys});
        };
        VERIFY_CONTAINS(said("keys=on"), "transposed twice");
        QCOMPARE(said("keys=off"), "");
    }

    void eachFileOfABatchAndEachPassStartsFromThePresetAsGiven() {
        writeSound(folder_ / "twin.wav", audioOf("tone.wav").view());
        run({"batch", "tone.wav", "twin.wav", "--to", "all", "--preset", "a440.json", "--threads", "1", "--tail", "1",
             "--automate", "gate=0:closed,0.5:open,0.8:closed", "--normalize", "-3"});
        const StereoBuffer first = audioOf("all/tone.wav");
        QVERIFY(identical(first.view(), audioOf("all/twin.wav").view()));
        VERIFY_NEAR(peakLevel(first.view()), std::pow(10, -3.0 / 20), 1e-4);
        VERIFY_ABOVE(PowerSpectrum(during(first, 0.1, 0.5)).shareBetween(420, 460), 0.99);
        VERIFY_ABOVE(PowerSpectrum(during(first, 1.5, 2)).shareBetween(960, 1040), 0.3);
        QVERIFY(readAnyPreset(folder_ / "all/twin.wav").preset.voices == a440_.voices);
    }

    void aMidiFilePlaysTheKeysToItsEnd() {
        QCOMPARE(run({"render", "silence.wav", "keys.wav", "--preset", "a440.json", "--set", "keys=on", "--midi",
                      "two.mid"}),
                 "");
        const StereoBuffer output = audioOf("keys.wav");
        VERIFY_BETWEEN(output.frames(), framesIn(2.4), framesIn(3.2));
        VERIFY_ABOVE(PowerSpectrum(during(output, 0.3, 1)).shareBetween(420, 460), 0.99);
        VERIFY_ABOVE(PowerSpectrum(during(output, 1.5, 2)).shareBetween(850, 910), 0.98);

        run({"render", "silence.wav", "loop.wav", "--preset", "a440.json", "--set", "keys=on", "--midi", "two.mid",
             "--loop", "2"});
        const StereoBuffer loop = audioOf("loop.wav");
        QCOMPARE(loop.frames(), framesIn(2));
        VERIFY_NEAR(partialDb(during(loop, 0.6, 1), 440), partialDb(during(output, 0.6, 1), 440), 0.5);
        VERIFY_NEAR(partialDb(during(loop, 1.6, 2), 880), partialDb(during(output, 1.6, 2), 880), 0.5);
    }

    void whatCannotSoundIsTold() {
        const auto said = [&](const char* assignment) {
            return run({"render", "silence.wav", "told.wav", "--overwrite", "--tail", "0", "--preset", "a440.json",
                        "--set", assignment});
        };
        VERIFY_CONTAINS(said("keys=on"), "--midi");
        VERIFY_CONTAINS(said("hop=half"), "Purity does nothing");
        VERIFY_CONTAINS(run({"render", "silence.wav", "bad.wav", "--midi", "tone.wav"}, 1), "not a standard MIDI file");
    }

    void liveSavesWhatItHasFrozenAndPlaysAMidiFile() {
        const JackServer jack;
        run({"live", "--api", "jack", "--input", "tone.wav", "--seconds", "1.5", "--preset", "a440.json", "--set",
             "freeze=off", "--automate", "freeze=0:off,0.8:on", "--save-preset", "live.json"});
        VERIFY_ABOVE(
            PowerSpectrum(playedAlone(readPresetFile(folder_ / "live.json").preset, 1).view()).shareBetween(960, 1040),
            0.95);
        run({"live", "--api", "jack", "--input", "silence.wav", "--seconds", "2.5", "--preset", "a440.json", "--set",
             "keys=on", "--set", "tail-delay=400", "--midi", "two.mid", "--record", "take.wav"});
        VERIFY_ABOVE(PowerSpectrum(during(audioOf("take.wav"), 0.5, 1.3)).shareBetween(400, 480), 0.9);
        VERIFY_ABOVE(PowerSpectrum(during(audioOf("take.wav"), 1.8, 2.4)).shareBetween(840, 920), 0.9);
    }
};

SPECTRAIL_TEST(HoldingCommandsTest)

} // namespace spectrail::test

#include "HoldingCommandsTest.moc"
