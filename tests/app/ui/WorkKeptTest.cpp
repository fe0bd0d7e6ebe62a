#include "app/presets/core/PresetStorage.h"
#include "app/system/Machine.h"
#include "tests/app/ui/AppStudio.h"
#include "tests/support/Checks.h"
#include "tests/support/FileReads.h"
#include "tests/support/Rig.h"
#include "tests/support/Servers.h"
#include "tests/support/Signals.h"

#include <QByteArray>
#include <QObject>
#include <QStandardPaths>
#include <QString>
#include <QTest>

#include <csignal>
#include <filesystem>
#include <optional>
#include <set>
#include <string>

namespace spectrail::test {

/// The window beside other programs, a large library, and a display that goes away.
class WorkKeptTest : public QObject {
    Q_OBJECT

    static Path trash() {
        return Path(QStandardPaths::writableLocation(QStandardPaths::GenericDataLocation).toStdString()) / "Trash";
    }

    static void saveElsewhere(const std::string& name, int decayMs) {
        Preset preset = presetWith("decay=" + std::to_string(decayMs));
        preset.name = name;
        PresetLibrary(userPresetFolder()).save(preset, true);
    }

    static std::multiset<double> decaysIn(const Path& folder) {
        std::multiset<double> decays;
        for (const auto& item : std::filesystem::directory_iterator(folder))
            decays.insert(readPresetFile(item.path()).preset.voices[0].decayMs);
        return decays;
    }

private slots:
    void init() {
        for (const Path& folder : {settingsFolder(), userPresetFolder(), trash(), defaultTakeFolder()})
            std::filesystem::remove_all(folder);
        makeFolder(userPresetFolder());
    }

    void whatAnotherProgramHasSavedIsNotReplacedUnasked() {
        saveElsewhere("Old", 100);
        AppStudio studio;
        ui::Presets& presets = *studio.presets();
        presets.load(0, "Old");
        saveElsewhere("Old", 200);
        saveElsewhere("New", 300);
        QVERIFY(!presets.saveInPlace(0));
        QVERIFY(presets.isOwn("new"));
        presets.load(1, "Old");
        QCOMPARE(studio.document()->state().presets[1].voices[0].decayMs, 200.0);
        QVERIFY(!presets.saveInPlace(0));

        QVERIFY(presets.save(0, "Old", "") && presets.save(0, "New", ""));
        QCOMPARE(decaysIn(trash() / "files"), (std::multiset<double>{200, 300}));
        QCOMPARE(decaysIn(userPresetFolder()), (std::multiset<double>{100, 100}));
        QVERIFY(presets.rename("New", "Newer") && presets.saveInPlace(0)); // nothing has changed, so nothing is trashed
        QVERIFY(presets.remove("Old"));
        QCOMPARE(decaysIn(trash() / "files"), (std::multiset<double>{100, 200, 300}));
    }

    void withoutATrashTheReplacedFileStaysBesideTheNewOne() {
        saveElsewhere("Old", 100);
        writeBytes(trash(), "not a folder");
        AppStudio studio;
        studio.presets()->load(0, "Default");
        QVERIFY(studio.presets()->save(0, "Old", ""));
        QCOMPARE(decaysIn(userPresetFolder()), (std::multiset<double>{100, 1700}));
        QCOMPARE(studio.presets()->library().open("Old").preset.voices[0].decayMs, 1700.0);
    }

    void theWindowsThreadDoesNotReadTheLibrary() {
        constexpr int fileBytes = 200'000;
        for (int number = 10; number < 30; ++number)
            writeBytes(userPresetFolder() / (std::to_string(number) + ".json"),
                       (R"({"description": "Deep", "name": "Drone )" + QByteArray::number(number) +
                        R"(", "voices": [{}, {}]})")
                           .leftJustified(fileBytes));
        const double before = bytesRead(true);
        AppStudio studio;
        ui::RowModel& rows = *studio.presets()->rows();
        QTRY_COMPARE_WITH_TIMEOUT(rows.value(19, "description").toString(), "Deep", 60'000);
        QCOMPARE(rows.value(19, "voices").toInt(), 2);
        studio.presets()->load(0, "Drone 17");
        QVERIFY(studio.presets()->save(0, "Mine", ""));
        VERIFY_BETWEEN((bytesRead(true) - before) / fileBytes, 1, 1.5);
    }

    void aPresetOnTheCommandLineIsLoadedBeforeAnythingSounds() {
        const JackServer jack;
        AppStudio().presets()->load(0, "Held Pad"); // which sounds with no input
        AppStudio studio({"Whisper", std::nullopt});
        QCOMPARE(studio.document()->preset().name, "Whisper");
        QTRY_VERIFY_WITH_TIMEOUT(studio.status()->running(), 60'000);
        studio.takes()->setRecording(true);
        QTRY_VERIFY_WITH_TIMEOUT(studio.takes()->property("seconds").toInt() >= 1, 60'000);
        studio.finishFiles();
        QCOMPARE(peakLevel(readSound(*std::filesystem::directory_iterator(defaultTakeFolder())).audio.view()), 0.0);
        studio.document()->undo();
        QCOMPARE(studio.document()->preset().name, "Held Pad");
    }

    void aPresetThatCannotBeLoadedIsReportedWhateverTheOtherDeckDoes() {
        AppStudio studio({"Whisper", "Nowhere"});
        const ui::RowModel& notices = *studio.notices()->rows();
        QCOMPARE(studio.document()->preset().name, "Whisper");
        QCOMPARE(notices.rowCount(), 1);
        VERIFY_CONTAINS(notices.value(0, "message").toString(), "Nowhere");
        studio.presets()->load(1, "Default");
        QCOMPARE(notices.rowCount(), 0);
    }

    void aLostDisplayEndsTheProgramAndLeavesTheTakeWhole() {
        const Scratch folder;
        const JackServer jack(1024, JackServer::Pace::KeepsTime); // which does not wait for a client that has gone
        Child display("sh", {"-c", "exec Xvfb -displayfd 1 -noreset -screen 0 1100x600x24 >display"}, folder.path());
        QVERIFY(eventually(
            [&] { return folder.names().contains("display") && readBytes(folder / "display").endsWith('\n'); }));
        const std::string onIt = "DISPLAY=:" + readBytes(folder / "display").trimmed().toStdString();
        AppStudio().takes()->setProperty("flac", true); // which has a length only once it is closed
        Child app("env", {onIt, "QT_QPA_PLATFORM=xcb", programFolder() / "spectrail", "--preset", "Whisper"});
        const Path stateFile = settingsFolder() / "state.json";
        QVERIFY(eventually([&] { return readBytes(stateFile).contains("Whisper"); }));
        runTool("env", {onIt, "xdotool", "search", "--sync", "--onlyvisible", "--name", "^Spectrail$", "windowfocus",
                        "--sync"});
        runTool("env", {onIt, "xdotool", "key", "space", "r"});
        const auto take = [] { return std::filesystem::directory_iterator(defaultTakeFolder())->path(); };
        QVERIFY(eventually([&] {
            return std::filesystem::exists(defaultTakeFolder()) && !std::filesystem::is_empty(defaultTakeFolder()) &&
                   take().extension() == ".flac" && std::filesystem::file_size(take()) > 50'000;
        }));
        display.signal(SIGTERM);
        QCOMPARE(app.finish().status, 1);
        const Sound sound = readSound(take());
        VERIFY_ABOVE(sound.audio.frames(), framesIn(0.1));
        QCOMPARE(sound.info.frames, sound.audio.frames());
        QCOMPARE(AppStudio().document()->preset().name, "Whisper");
    }
};

SPECTRAIL_TEST(WorkKeptTest)

} // namespace spectrail::test

#include "WorkKeptTest.moc"
