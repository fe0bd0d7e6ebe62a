#include "app/audio/project/ProjectFile.h"
#include "app/system/Machine.h"
#include "tests/app/ui/AppStudio.h"
#include "tests/support/Checks.h"
#include "tests/support/Scratch.h"
#include "tests/support/Signals.h"

#include <QByteArray>
#include <QObject>
#include <QString>
#include <QTest>
#include <QUrl>

#include <cmath>
#include <filesystem>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace spectrail::test {

class ProjectsTest : public QObject {
    Q_OBJECT

    static QString textOf(const Path& path) { return QString::fromStdString(path.string()); }
    static QUrl urlOf(const Path& path) { return QUrl::fromLocalFile(textOf(path)); }
    static QString firstNotice(AppStudio& studio) { return studio.notices()->rows()->value(0, "message").toString(); }
    static bool isModified(AppStudio& studio) {
        studio.projects()->finish();
        return studio.projects()->property("modified").toBool();
    }
    static bool hasLoaded(AppStudio& studio) {
        return QTest::qWaitFor([&] { return !studio.transport()->loading(); }, 60'000);
    }

    static std::string curvesOf(const Project& project, int deck) {
        std::string text;
        for (const Automation& curve : project.sequences[deck]->curves)
            text += automationText(curve, project.presets[deck]) + " ";
        return text;
    }
    static std::string curvesOf(AppStudio& studio, int deck = 0) {
        return curvesOf(studio.exporter()->project(), deck);
    }

    static void draw(AppStudio& studio, const char* key, const char* value, bool forAllVoices = true) {
        studio.lanes()->add(key, forAllVoices);
        studio.laneEditor()->selectAll();
        studio.laneEditor()->typeValue(value);
    }

    static Path sampleIn(const Path& folder) {
        writeSound(folder / "hit.wav", noiseBurst(framesIn(0.1), framesIn(0.3)).view());
        writeBytes(folder / "Riser.spectrail", readBytes(SPECTRAIL_SOURCE "/tests/samples/project-v1.spectrail"));
        return folder / "Riser.spectrail";
    }

private slots:
    void init() {
        for (const Path& folder : {settingsFolder(), unsavedProjectFolder()})
            std::filesystem::remove_all(folder);
    }

    void whatIsOpenedIsSavedWholeAlsoAfterARelaunch() {
        const Scratch folder;
        const Path file = sampleIn(folder.path());
        std::vector<std::string> warnings;
        Project given = readProject(file, warnings);
        given.exportSettings = {
            .extension = ".opus", .bitrateKbps = 96, .normalizeDbfs = -7, .tailSeconds = 3, .metadata = false};
        writeProject(file, given, true);
        const QByteArray bytes = readBytes(file);
        {
            AppStudio studio;
            studio.openDropped(urlOf(file));
            QVERIFY(hasLoaded(studio) && !isModified(studio));
            QCOMPARE(studio.decks()->crossfade(), 1.0);
        }
        AppStudio studio;
        QVERIFY(hasLoaded(studio) && !isModified(studio));
        QVERIFY(studio.projects()->save());
        QCOMPARE(readBytes(file), bytes);
        draw(studio, "tilt", "1");
        QVERIFY(isModified(studio));
        studio.document()->undo();
        studio.document()->undo();
        QVERIFY(!isModified(studio));
    }

    void unsavedWorkOutlastsAQuitAndTheNextProject() {
        const Scratch folder;
        {
            AppStudio studio;
            draw(studio, "pitch", "5");
        }
        AppStudio studio;
        QCOMPARE(curvesOf(studio), "pitch=0:5 ");
        QVERIFY(studio.projects()->open(textOf(sampleIn(folder.path()))));
        VERIFY_CONTAINS(firstNotice(studio), "kept under Recent projects");
        QCOMPARE(curvesOf(studio), "");

        studio.projects()->refresh();
        QVERIFY(studio.projects()->open(studio.projects()->rows()->value(1, "path").toString()));
        QCOMPARE(curvesOf(studio), "pitch=0:5 ");
        QVERIFY(!studio.projects()->save());
        QVERIFY(!studio.projects()->saveAs(textOf(folder.path()), "Riser", false));
        QVERIFY(studio.projects()->saveAs(textOf(folder.path()), "Kept", false));
        QVERIFY(pathExists(folder / "Kept.spectrail") && entriesOf(unsavedProjectFolder()).empty());
    }

    void aSecondWindowKeepsItsWorkWhileItRuns() {
        AppStudio first;
        AppStudio second;
        draw(second, "pitch", "-9");
        QTRY_VERIFY_WITH_TIMEOUT(pathExists(unsavedProjectFolder() / "Untitled.spectrail"), 60'000);
        std::vector<std::string> warnings;
        QCOMPARE(curvesOf(readProject(unsavedProjectFolder() / "Untitled.spectrail", warnings), 0), "pitch=0:-9 ");
    }

    void saveDoesNotReplaceWhatAnotherWindowHasSaved() {
        const Scratch folder;
        AppStudio first;
        AppStudio second;
        const QString file = textOf(sampleIn(folder.path()));
        QVERIFY(first.projects()->open(file) && second.projects()->open(file));
        draw(first, "tilt", "1");
        QVERIFY(first.projects()->save());
        QVERIFY(!second.projects()->save());
        VERIFY_CONTAINS(readBytes(file.toStdString()), "tilt=0:1");
    }

    void aMissingSourceIsKeptUntilItIsLocated() {
        const Scratch folder;
        const Path file = sampleIn(folder.path());
        std::filesystem::rename(folder / "hit.wav", folder / "renamed.wav");
        std::optional<AppStudio> studio(std::in_place);
        QVERIFY(studio->projects()->open(textOf(file)));
        studio.emplace();
        QVERIFY(hasLoaded(*studio) && studio->transport()->isMissing());
        QCOMPARE(studio->transport()->fileName(), "hit.wav");
        studio->transport()->locate(urlOf(folder / "renamed.wav"));
        QVERIFY(hasLoaded(*studio) && !studio->transport()->isMissing() && studio->projects()->save());
        std::vector<std::string> warnings;
        const Project::Source source = readProject(file, warnings).source;
        QVERIFY(source.file.filename() == "renamed.wav" && source.region == (Region{0.05, 0.25}) &&
                source.channels.tracks.size() == 1);
    }

    void presetsThatAProjectReplacesAreKeptAndCannotBeUndoneIntoIt() {
        const Scratch folder;
        AppStudio studio;
        studio.voices()->rename("Only here");
        QVERIFY(studio.projects()->open(textOf(sampleIn(folder.path()))));
        QCOMPARE(studio.document()->undoText(), "");
        const Path kept = unsavedProjectFolder() / "Untitled.spectrail";
        VERIFY_CONTAINS(readBytes(kept), "Only here");
        QVERIFY(studio.projects()->open(textOf(kept)) && studio.projects()->isInUse());
    }

    void anExportHasTheRegionThatPlays() {
        const Scratch folder;
        AppStudio studio;
        QVERIFY(studio.projects()->open(textOf(sampleIn(folder.path()))) && hasLoaded(studio));
        studio.lanes()->typeLength("40");
        studio.transport()->setRegion(15, 18);
        QCOMPARE(exportStartSeconds(studio.exporter()->project()), 30.0);
        studio.document()->undo();
        QVERIFY(!studio.exporter()->project().source.region);
    }

    void aCloudIsAsLoudUnderASharedLaneOfTheTailsLevel() {
        for (const int voices : {1, 2}) {
            init();
            AppStudio studio;
            studio.presets()->load(0, "Default");
            if (voices == 2)
                studio.voices()->add();
            draw(studio, "tail-level", "-10");
            studio.cloud()->begin();
            studio.cloud()->make();
            double power = 0;
            for (const Voice& voice : studio.document()->preset().voices)
                power += std::pow(10, voice.tailLevelDb / 10);
            VERIFY_NEAR(power, 0.1 * voices, 1e-6);
        }
    }

    void aRefusedFileChangesNothing() {
        const Scratch folder;
        writeBytes(folder / "new.spectrail", R"({"format": "spectrail-project", "version": 2})");
        AppStudio studio;
        draw(studio, "pitch", "5");
        QVERIFY(!studio.projects()->open(textOf(folder / "new.spectrail")));
        VERIFY_CONTAINS(firstNotice(studio), "A newer version");
        QCOMPARE(curvesOf(studio), "pitch=0:5 ");
        QVERIFY(!studio.projects()->save());
    }

    void aVoicesLanesFollowItThroughEdits() {
        AppStudio studio;
        studio.presets()->load(0, "Default");
        studio.voices()->add();
        draw(studio, "tail-level", "-10", false);
        studio.voices()->duplicate();
        QCOMPARE(curvesOf(studio), "2/tail-level=0:-10 3/tail-level=0:-10 ");
        studio.voices()->select(1);
        studio.voices()->remove();
        QCOMPARE(curvesOf(studio), "2/tail-level=0:-10 ");
        studio.decks()->copyToOther();
        QCOMPARE(curvesOf(studio, 1), "2/tail-level=0:-10 ");

        studio.cloud()->begin();
        studio.cloud()->make();
        const std::vector<Automation> curves = studio.document()->sequence()->curves;
        QCOMPARE(curves.size(), 24U);
        VERIFY_NEAR(curves.back().valueAt(0), -23.8, 0.01);
        studio.document()->undo();
        studio.presets()->load(0, "Glacier");
        QCOMPARE(curvesOf(studio), "");
        VERIFY_CONTAINS(firstNotice(studio), "Undo brings them back");
        studio.document()->undo();
        QCOMPARE(curvesOf(studio), "2/tail-level=0:-10 ");
    }
};

SPECTRAIL_TEST(ProjectsTest)

} // namespace spectrail::test

#include "ProjectsTest.moc"
