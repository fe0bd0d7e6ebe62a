#include "app/system/Machine.h"
#include "app/ui/models/FirstPresets.h"
#include "tests/app/ui/AppStudio.h"
#include "tests/support/Checks.h"
#include "tests/support/Rig.h"
#include "tests/support/Servers.h"

#include <QByteArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QObject>
#include <QString>

#include <array>
#include <csignal>
#include <filesystem>
#include <random>

namespace spectrail::test {

class SavedStateTest : public QObject {
    Q_OBJECT

    static Path stateFile() { return settingsFolder() / "state.json"; }
    static QByteArray version1() { return readBytes(SPECTRAIL_SOURCE "/tests/samples/state-v1.json"); }
    static QString firstNotice(AppStudio& studio) { return studio.notices()->rows()->value(0, "message").toString(); }

private slots:
    void init() {
        std::filesystem::remove_all(settingsFolder());
        makeFolder(settingsFolder());
    }

    void itReopensAsItWasLeft() {
        ui::Document::State left;
        {
            AppStudio studio;
            studio.document()->edit("Edit", [](ui::Document::State& state) {
                std::mt19937 random(2);
                for (Preset& preset : state.presets)
                    preset.voices = {randomVoice(random, 4096), randomVoice(random, 4096)};
            });
            studio.decks()->switchTo(1);
            studio.voices()->select(1);
            studio.transport()->setLiveInput(true);
            studio.transport()->setMonitoring(true);
            studio.midi()->setBindings({"note 10 36 record"});
            left = studio.document()->state();
        }
        AppStudio studio;
        QVERIFY(studio.document()->state().presets == left.presets);
        QCOMPARE(studio.document()->selected(), 1);
        QCOMPARE(studio.decks()->crossfade(), 1.0);
        QCOMPARE(studio.midi()->bindings(), {"note 10 36 record"});
        QVERIFY(studio.transport()->liveInput());
        QVERIFY(!studio.transport()->monitoring());
    }

    void version1OpensWholeThoughItsDevicesAreGone() {
        writeBytes(stateFile(), version1());
        {
            AppStudio studio;
            QCOMPARE(studio.document()->preset().name, "Unsaved B");
            QCOMPARE(studio.document()->voice().size, 512);
            QCOMPARE(studio.document()->state().presets[0].dryLevelDb, -2.0);
            QTRY_COMPARE_WITH_TIMEOUT(studio.transport()->fileName(), "loop_amen.flac", 60'000);
            QTRY_VERIFY_WITH_TIMEOUT(studio.status()->deviceProblem().contains("pulse"), 60'000);
        }
        const QJsonObject before = QJsonDocument::fromJson(version1())["settings"].toObject();
        const QJsonObject after = QJsonDocument::fromJson(readBytes(stateFile()))["settings"].toObject();
        QCOMPARE(QJsonDocument::fromJson(readBytes(stateFile()))["version"].toInt(), 3);
        for (const QString& key : before.keys())
            QVERIFY2(before[key] == after[key] ||
                         (before[key].isDouble() && qFuzzyCompare(before[key].toDouble(), after[key].toDouble())),
                     qPrintable(key));
    }

    void theFirstLaunchOpensTheBestThatTheMachineCarries() {
        const PresetLibrary library(userPresetFolder());
        const auto openedAt = [&](double loadOfTheLargest) {
            const auto loadOf = [&](const Voice& voice) { return loadOfTheLargest * voice.size / 131'072; };
            return ui::firstPresets(library, loadOf)[0].name;
        };
        QCOMPARE(openedAt(0.1), "Concert Hall");
        QCOMPARE(openedAt(0.5), "Drum Room");
        QCOMPARE(openedAt(5), "Default");
    }

    void version2OpensWhole() {
        writeBytes(stateFile(), readBytes(SPECTRAIL_SOURCE "/tests/samples/state-v2.json"));
        AppStudio studio;
        QCOMPARE(studio.notices()->rows()->rowCount(), 0);
        QCOMPARE(studio.document()->state().linked, (std::array{true, false}));
        QCOMPARE(studio.document()->preset().macroNames[0], "Air");
        QCOMPARE(studio.document()->voice().modulators.at(0).target, Control::HighCut);
        QCOMPARE(studio.midi()->labels()["decay"], "CC 74, channel 1");
        QVERIFY(studio.views()->spectrum() == &ViewColumn::output);
    }

    void version3OpensWhole() {
        writeBytes(stateFile(), readBytes(SPECTRAIL_SOURCE "/tests/samples/state-v3.json"));
        AppStudio studio;
        QCOMPARE(studio.notices()->rows()->rowCount(), 0);
        const Project project = studio.exporter()->project();
        QCOMPARE(automationText(project.sequences[0]->curves.at(0), project.presets[0]), "2/pitch=0:0,8:12");
        QCOMPARE(project.sequences[0]->notes.at(1).seconds, 7.5);
        QCOMPARE(studio.transport()->length(), 12.0);
        QVERIFY(project.source.file.empty() && project.exportSettings.reverse &&
                project.exportSettings.landsAtSeconds == 8);
        QVERIFY(studio.lanes()->isOpen());
    }

    void saveAsksForNoNameAfterARelaunch() {
        {
            AppStudio studio;
            studio.presets()->load(0, "Default");
            QVERIFY(studio.presets()->save(0, "Mine", ""));
            studio.voices()->add();
            studio.decks()->copyToOther();
        }
        AppStudio studio;
        QVERIFY(!studio.presets()->saveInPlace(1)); // a copy is only a namesake
        QVERIFY(studio.presets()->saveInPlace(0));
        QCOMPARE(studio.presets()->library().open("Mine").preset.voices.size(), 2U);
    }

    void aLockWithNoLivingOwnerDoesNotCount() {
        for (const QByteArray& left : {QByteArray(), QByteArray(40, 0), QByteArray("1\n")}) {
            init();
            writeBytes(stateFile().string() + ".lock", left);
            AppStudio().voices()->rename("Kept");
            VERIFY_CONTAINS(readBytes(stateFile()), "Kept");
        }
    }

    void damagedSettingsAreSetAside() {
        for (const QByteArray& damaged :
             {version1().left(200), QByteArray(), version1().replace("999", "1"), version1().replace("false", "7")}) {
            init();
            writeBytes(stateFile(), damaged);
            {
                AppStudio studio;
                VERIFY_CONTAINS(firstNotice(studio), "state-damaged.json");
                QCOMPARE(studio.document()->preset().name, "Default");
            }
            QCOMPARE(readBytes(settingsFolder() / "state-damaged.json"), damaged);
        }
    }

    void newerSettingsAreLeftUntouched() {
        const QByteArray newer = R"({"format": "spectrail-state", "version": 4})";
        writeBytes(stateFile(), newer);
        {
            AppStudio studio;
            VERIFY_CONTAINS(firstNotice(studio), "newer Spectrail");
            studio.voices()->add();
        }
        QCOMPARE(readBytes(stateFile()), newer);
    }

    void aSecondWindowLeavesTheFirstOnesWorkAlone() {
        {
            AppStudio first;
            first.voices()->rename("First");
            QTRY_VERIFY_WITH_TIMEOUT(std::filesystem::exists(stateFile()), 60'000);
            AppStudio second;
            VERIFY_CONTAINS(firstNotice(second), "Another Spectrail window is open");
            second.voices()->rename("Second");
        }
        AppStudio later;
        QCOMPARE(later.document()->voice().name, "First");
        QCOMPARE(later.notices()->rows()->rowCount(), 0);
    }

    void theProgramTakesItsArgumentsAndOutlivesAKill() {
        qputenv("QT_QPA_PLATFORM", "offscreen");
        const auto remembers = [](const char* text) {
            return eventually(
                [&] { return std::filesystem::exists(stateFile()) && readBytes(stateFile()).contains(text); });
        };
        Child killed((programFolder() / "spectrail").c_str(),
                     {recording("loop_amen"), "--preset", "Glacier", "--preset-b", "whisper"});
        QVERIFY(remembers("loop_amen.flac") && remembers("\"Whisper\"") && remembers("\"Glacier\""));
        killed.signal(SIGKILL);
        killed.finish();

        Child ended((programFolder() / "spectrail").c_str(), {"--preset-b", "Undertow"});
        QVERIFY(remembers("\"Undertow\"") && remembers("\"Glacier\""));
        ended.signal(SIGTERM);
        QCOMPARE(ended.finish().status, 0);
    }

    void quittingFinishesTheTake() {
        const JackServer jack;
        {
            AppStudio studio;
            QTRY_VERIFY_WITH_TIMEOUT(studio.status()->running(), 60'000);
            studio.takes()->setProperty("flac", true); // which has a length only once it is closed
            studio.takes()->setRecording(true);
            QTRY_VERIFY_WITH_TIMEOUT(studio.takes()->property("seconds").toInt() >= 1, 60'000);
        }
        const Sound take = readSound(*std::filesystem::directory_iterator(defaultTakeFolder()));
        VERIFY_ABOVE(take.audio.frames(), rate);
        QCOMPARE(take.info.frames, take.audio.frames());
    }
};

SPECTRAIL_TEST(SavedStateTest)

} // namespace spectrail::test

#include "SavedStateTest.moc"
