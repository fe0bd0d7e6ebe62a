#include "app/presets/PresetLibrary.h"
#include "app/presets/Categories.h"
#include "app/presets/Favourites.h"
#include "app/presets/core/PresetStorage.h"
#include "app/system/Machine.h"
#include "tests/support/Checks.h"
#include "tests/support/FileReads.h"
#include "tests/support/Rig.h"
#include "tests/support/Scratch.h"

#include <QByteArray>
#include <QObject>
#include <QString>
#include <QStringList>

#include <set>
#include <string>
#include <utility>
#include <vector>

namespace spectrail::test {

class PresetLibraryTest : public QObject {
    Q_OBJECT

    static Preset named(const std::string& name, std::string_view settings = "") {
        Preset preset = presetWith(settings);
        preset.name = name;
        return preset;
    }

private slots:
    void anyTextIsAName() {
        const Scratch root;
        PresetLibrary library(root / "presets");
        const std::vector<std::string> names{"a/b",
                                             "a_b",
                                             "../../up",
                                             "<b>bold</b> & co",
                                             "残響 🎛 صدى",
                                             ".",
                                             "-rf $(x)",
                                             QString(300, u'é').toStdString()};
        for (const std::string& name : names)
            library.save(named(name, "decay=" + std::to_string(100 + name.size())), false);
        const PresetLibrary reopened(root / "presets");
        for (const std::string& name : names)
            QVERIFY(reopened.open(name).preset == named(name, "decay=" + std::to_string(100 + name.size())));
        QCOMPARE(root.names(), QStringList{"presets"});
    }

    void nothingIsReplacedUnasked() {
        const Scratch folder;
        PresetLibrary library(folder.path());
        library.save(named("Mine", "decay=100"), false);
        VERIFY_THROWS(library.save(named("MINE"), false), "called \"Mine\" already");
        VERIFY_THROWS(library.save(named("default"), true), "A factory preset");
        VERIFY_THROWS(library.remove("Default"), "not one of your own");
        VERIFY_THROWS(library.save(named("  "), false), "needs a name");
        QCOMPARE(library.open("mine").preset.voices[0].decayMs, 100.0);
        library.save(named("Mine", "decay=200"), true);
        QCOMPARE(library.open("Mine").preset.voices[0].decayMs, 200.0);
        QCOMPARE(folder.names(), QStringList{"Mine.json"});
    }

    void namesAreComparedAsTheyRead() {
        const Scratch folder;
        PresetLibrary library(folder.path());
        library.save(named("Café Maße"), false);
        QVERIFY(library.find("\u00A0CAFE\u0301 MAßE ") != nullptr);
        QVERIFY(library.find("Café Masse") == nullptr);
    }

    void renameImportAndRemove() {
        const Scratch folder;
        PresetLibrary library(folder.path());
        const Path file = Path(SPECTRAIL_SOURCE) / "tests/samples/fdverb.yaml";
        QCOMPARE(library.import(file).preset.name, "fdverb");
        QCOMPARE(library.import(file).preset.name, "fdverb 2");
        VERIFY_THROWS(library.rename("fdverb", "fdverb 2"), "already");
        library.rename("fdverb", "Kept");
        library.remove("fdverb 2");
        QCOMPARE(folder.names(), QStringList{"Kept.json"});
        QCOMPARE(library.open("Kept").preset.voices[0].size, 4096);
        VERIFY_THROWS(library.open("Kpet"), "Did you mean \"Kept\"?");
    }

    void aNewerFileIsReportedAndLeftUntouched() {
        const Scratch folder;
        const QByteArray newer = R"({"version": 9, "name": "Future", "voices": [{}]})";
        writeBytes(folder / "Future.json", newer);
        PresetLibrary library(folder.path());
        VERIFY_CONTAINS(library.problems().at(0).c_str(), "format version 9");
        VERIFY_THROWS(library.open("future"), "format version 9");
        library.save(named("Future"), true);
        QCOMPARE(readBytes(folder / "Future.json"), newer);
    }

    void onlyThePresetThatIsNamedIsRead() {
        constexpr int fileBytes = 200'000;
        const Scratch folder;
        for (int number = 0; number < 20; ++number)
            writeBytes(folder / (std::to_string(number) + ".json"),
                       (R"({"name": "Drone )" + QByteArray::number(number) + R"(", "voices": [{"decay": )" +
                        QByteArray::number(100 + number) + "}]}")
                           .leftJustified(fileBytes));
        double counted = bytesRead();
        const auto filesRead = [&] {
            const double before = std::exchange(counted, bytesRead());
            return (counted - before) / fileBytes;
        };
        PresetLibrary library(folder.path());
        library.open("Drum Room");
        VERIFY_BELOW(filesRead(), 0.01);
        QCOMPARE(library.open("drone 7").preset.voices[0].decayMs, 107.0);
        VERIFY_BETWEEN(filesRead(), 1, 2); // and the first bytes of each
        library.save(named("New"), false);
        VERIFY_BELOW(filesRead(), 0.1);

        QVERIFY(library.problems().empty()); // which has to read them all, once
        filesRead();
        QVERIFY(PresetLibrary(folder.path()).problems().empty());
        VERIFY_BELOW(filesRead(), 0.1);
    }

    void theFilesDecideAndNotTheIndex() {
        const Scratch folder;
        const auto decayOf = [&](const char* name) {
            return PresetLibrary(folder.path()).open(name).preset.voices[0].decayMs;
        };
        writeBytes(folder / "a.json", R"({"name": "Twin", "voices": [{"decay": 1}]})"); // out of range
        writeBytes(folder / "b.json", R"({"voices": [{"name": "Voice", "decay": 200}], "NAME": "Twin"})");
        writeBytes(folder / "c.json", R"({"x": {"name": "Inner"}, "name": "Twin", "voices": [{"decay": 300}]})");
        writeBytes(folder / "d.json", R"({"voices": [{"decay": 400}]})");
        writeBytes(folder / "e.json", R"({"name": "Default", "voices": [{"decay": 500}]})");
        QCOMPARE(decayOf("Twin"), 200.0);
        QCOMPARE(PresetLibrary(folder.path()).problems().size(), 1U);
        QCOMPARE(decayOf("Twin 2"), 300.0);
        QCOMPARE(decayOf("d"), 400.0);
        QCOMPARE(decayOf("Default 2"), 500.0);
        writeBytes(folder / "d.json", R"({"name": "Edited", "voices": [{"decay": 600}]})");
        QCOMPARE(decayOf("Edited"), 600.0);
        VERIFY_THROWS(decayOf("d"), "There is no preset");

        for (const char* index : {"", "[1", R"({"version": 1, "folder": 7})", R"({"version": 2})"}) {
            makeFolder(cacheFolder());
            writeBytes(cacheFolder() / "preset-index.json", index);
            QCOMPARE(decayOf("Edited"), 600.0);
        }
    }

    void everyFactoryPresetHasOneCategory() {
        std::multiset<std::string> sorted;
        for (const Category& category : factoryCategories())
            for (const std::string_view name : category.presets)
                sorted.emplace(name);
        std::multiset<std::string> all;
        const PresetLibrary library("/nonexistent");
        for (const PresetLibrary::Entry& entry : library.entries())
            all.insert(entry.name());
        QCOMPARE(sorted, all);
    }

    void favouritesOpenAndALaterVersionIsLeftAlone() {
        const Scratch folder;
        QByteArray sample = readBytes(SPECTRAIL_SOURCE "/tests/samples/favourites-v1.json");
        writeBytes(folder / "stars.json", sample);
        Favourites(folder / "stars.json").set("Whisper", true);
        Favourites favourites(folder / "stars.json");
        favourites.reread();
        QVERIFY(favourites.contains("Piano Hall") && favourites.contains("GRÖßE") && favourites.contains("Whisper") &&
                !favourites.contains("Default"));
        writeBytes(folder / "stars.json", sample.replace("1", "2"));
        VERIFY_THROWS(favourites.set("Default", true), "A newer version");
        QCOMPARE(readBytes(folder / "stars.json"), sample);
    }
};

SPECTRAIL_TEST(PresetLibraryTest)

} // namespace spectrail::test

#include "PresetLibraryTest.moc"
