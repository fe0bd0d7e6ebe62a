#include "app/audio/project/ProjectFile.h"
#include "tests/support/Checks.h"
#include "tests/support/MidiBytes.h"
#include "tests/support/Scratch.h"
#include "tests/support/Signals.h"

#include <QByteArray>
#include <QObject>
#include <QString>
#include <QStringList>
#include <QTest>

#include <filesystem>
#include <string>
#include <utility>
#include <vector>

namespace spectrail::test {

class ProjectCommandsTest : public QObject {
    Q_OBJECT

    QString run(const QString& command, int status = 0) const {
        std::vector<std::string> arguments;
        for (const QString& word : command.split(' '))
            arguments.push_back(word.toStdString());
        const Outcome outcome = Child(SPECTRAIL_CLI, arguments, folder_.path()).finish();
        QTest::qCompare(outcome.status, status, qPrintable(outcome.errors), "status", __FILE__, __LINE__);
        return outcome.errors;
    }
    bool areIdentical(const std::string& a, const std::string& b) const {
        const StereoBuffer first = readSound(folder_ / a).audio;
        const StereoBuffer second = readSound(folder_ / b).audio;
        return first.frames() == second.frames() && identical(first.view(), second.view());
    }
    static QByteArray sample() { return readBytes(SPECTRAIL_SOURCE "/tests/samples/project-v1.spectrail"); }

    Scratch folder_;
    const QString sound_ =
        "--set keys=on --set decay=400 --cloud 3 --spread pan=-1:1 --automate 2/pitch=0:0,0.5:7 --midi note.mid";

private slots:
    void initTestCase() {
        writeSound(folder_ / "hit.wav", noiseBurst(framesIn(0.1), framesIn(0.3)).view());
        writeBytes(folder_ / "note.mid", midiFileOf(0, {"00 903c7f  8140 3c00"}));
    }

    void aSavedProjectRendersWhatTheCommandDid() {
        for (const char* options : {"--tail 0.4 --seed 3", "--reverse --normalize -6 --encoding pcm16",
                                    "--loop 1 --stretch 2 --mutate 0.5", "--tracks 2", "--reverse --lands-at 2"}) {
            run("render hit.wav a.wav --overwrite --save-project p.spectrail " + sound_ + " " + options);
            run("render p.spectrail b.wav --overwrite");
            QVERIFY2(readBytes(folder_ / "a.wav") == readBytes(folder_ / "b.wav"), options);
        }
    }

    void aRenderAsAPresetBringsItsNotesAndCurvesBack() {
        run("render hit.wav first.wav " + sound_);
        QCOMPARE(run("render hit.wav second.wav --preset first.wav"), "");
        QVERIFY(areIdentical("first.wav", "second.wav"));
    }

    void aProjectCanBeStillButAPresetCannot() {
        writeBytes(folder_ / "still.spectrail", sample()
                                                    .replace("\"factor\": 2", "\"factor\": \"still\"")
                                                    .replace("\"still-length\": 20", "\"still-length\": 1"));
        run("render still.spectrail still.wav");
        QCOMPARE(readSound(folder_ / "still.wav").audio.frames(), framesIn(9));
        VERIFY_CONTAINS(run("render hit.wav not-still.wav --preset still.wav --tail 0"), "made at Still");
    }

    void optionsBesideAProjectOverrideItsOwn() {
        run("render hit.wav own.wav --save-project own.spectrail --tail 2 --automate pitch=0:5 --automate "
            "tilt=0:0,1:1");
        run("render own.spectrail changed.wav --tail 0.5 --set pitch=-3");
        run("render hit.wav expected.wav --tail 0.5 --set pitch=-3 --automate tilt=0:0,1:1");
        QVERIFY(areIdentical("changed.wav", "expected.wav"));
    }

    void itsFolderCanBeMovedAndAMissingSourceIsNamed() {
        makeFolder(folder_ / "job/audio");
        std::filesystem::copy(folder_ / "hit.wav", folder_ / "job/audio/take.wav");
        run("render job/audio/take.wav job.wav --save-project job/inside.spectrail");
        run("render hit.wav unused.wav --save-project job/outside.spectrail");
        makeFolder(folder_ / "far");
        std::filesystem::rename(folder_ / "job", folder_ / "far/away");
        for (const QString name : {"inside", "outside"}) {
            run("render far/away/" + name + ".spectrail moved.wav --overwrite");
            QVERIFY(areIdentical("job.wav", "moved.wav"));
        }
        std::filesystem::remove(folder_ / "far/away/audio/take.wav");
        VERIFY_CONTAINS(run("render far/away/inside.spectrail none.wav", 1),
                        "away/audio/take.wav\". Point to it with --source");
        run("render far/away/inside.spectrail pointed.wav --source hit.wav");
        QVERIFY(areIdentical("job.wav", "pointed.wav"));
    }

    void version1OpensWhole() {
        writeBytes(folder_ / "v1.spectrail", sample());
        std::vector<std::string> warnings;
        const Project project = readProject(folder_ / "v1.spectrail", warnings);
        QVERIFY(warnings.empty());
        QVERIFY(project.source ==
                (Project::Source{
                    std::filesystem::canonical(folder_ / "hit.wav"), {.tracks = {"1"}}, Region{0.05, 0.25}, false, 0}));
        QCOMPARE(project.stretch.factor, 2.0);
        QCOMPARE(project.lengthSeconds, 9.0);
        QCOMPARE(project.presets[project.deck].name, "Riser");
        QCOMPARE(automationText(project.sequences[1]->curves.at(0), project.presets[1]), "2/pitch=0:0,8:12");
        QCOMPARE(project.sequences[1]->notes.size(), 2U);
        QVERIFY(project.exportSettings == (ExportSettings{.name = "Riser 1",
                                                          .extension = ".flac",
                                                          .encoding = Encoding::Pcm24,
                                                          .stems = true,
                                                          .normalizeDbfs = -1,
                                                          .reverse = true,
                                                          .landsAtSeconds = 8}));
        run("render v1.spectrail riser.flac");
        QCOMPARE(readSound(folder_ / "riser stems/dry.flac").audio.frames(), framesIn(8.4));
    }

    void aDamagedOrNewerProjectIsRefusedAndLeftAsItIs() {
        for (const auto& [bytes, cause] :
             {std::pair{sample().left(300), "not valid JSON"},
              {sample().replace("\"version\": 1", "\"version\": 2"), "A newer version"},
              {sample().replace("\"lands-at\": 8", "\"lands-at\": -8"), "\"lands-at\" is not a number from 0"},
              {sample().replace("2/pitch", "3/pitch"), "The voice of the curve of pitch"},
              {sample().replace("\"key\", 60", "\"key\", 600"), "out of range"},
              {sample().replace("\"decks\"", "\"docks\""), "'decks' not found"},
              {readBytes(SPECTRAIL_SOURCE "/tests/samples/preset-v4.json"), "not a project"}}) {
            writeBytes(folder_ / "bad.spectrail", bytes);
            const QString message = run("render bad.spectrail bad.wav --save-project bad.spectrail --overwrite", 1);
            VERIFY_CONTAINS(message, "bad.spectrail");
            VERIFY_CONTAINS(message, cause);
            QVERIFY(readBytes(folder_ / "bad.spectrail") == bytes && !pathExists(folder_ / "bad.wav"));
        }
    }

    void aProjectReplacesNothingUnasked() {
        writeBytes(folder_ / "taken.spectrail", "mine");
        VERIFY_CONTAINS(run("render hit.wav x.wav --save-project taken.spectrail", 1), "exists");
        VERIFY_CONTAINS(run("render hit.wav x.wav --overwrite --save-project hit.wav", 2), "ends in .spectrail");
        VERIFY_CONTAINS(run("render - x.wav --save-project piped.spectrail", 2), "pipe");
        QVERIFY(readBytes(folder_ / "taken.spectrail") == "mine" && !pathExists(folder_ / "x.wav"));
    }
};

SPECTRAIL_TEST(ProjectCommandsTest)

} // namespace spectrail::test

#include "ProjectCommandsTest.moc"
