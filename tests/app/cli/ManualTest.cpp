#include "app/presets/core/PresetStorage.h"
#include "engine/model/ParameterText.h"
#include "tests/support/Checks.h"
#include "tests/support/Servers.h"
#include "tests/support/Signals.h"

#include <QDir>
#include <QFileInfo>
#include <QObject>
#include <QRegularExpression>
#include <QRegularExpressionMatch>
#include <QString>
#include <QStringList>

namespace spectrail::test {

class ManualTest : public QObject {
    Q_OBJECT

    static QString page(const QString& name) { return readBytes(Path(SPECTRAIL_SOURCE) / name.toStdString()); }

    static QStringList blocks(const QString& text, const QString& language) {
        QStringList found;
        const QRegularExpression block("```" + language + "\n(.*?)```", QRegularExpression::DotMatchesEverythingOption);
        for (const QRegularExpressionMatch& match : block.globalMatch(text))
            found << match.captured(1);
        return found;
    }

    static QStringList pages() {
        QStringList names{"README.md"};
        for (const QString& name : QDir(SPECTRAIL_SOURCE "/docs").entryList({"*.md"}))
            names << "docs/" + name;
        return names;
    }

private slots:
    void theParameterPageIsTheCodesTable() {
        QString table;
        for (const Parameter& entry : parameters())
            table +=
                QString("| `%1` | %2 | %3 | %4 |\n")
                    .arg(entry.key.data(), rangeText(entry).c_str(), defaultText(entry).c_str(), entry.help.data());
        if (!page("docs/parameters.md").contains("|---|---|---|---|\n" + table + "\n")) {
            const Path wanted = Path(SPECTRAIL_FAILED_AUDIO).parent_path() / "parameter-table.md";
            writeBytes(wanted, table.toUtf8());
            QFAIL(("docs/parameters.md should hold the rows in " + wanted.string()).c_str());
        }
    }

    void theCommandExamplesRun() {
        const JackServer jack;
        qputenv("PATH", Path(SPECTRAIL_CLI).parent_path().c_str() + (":" + qgetenv("PATH")));
        int examples = 0;
        for (const QString& name : pages())
            for (const QString& script : blocks(page(name), "sh").filter("spectrail-cli")) {
                const Scratch folder;
                makeFolder(folder / "hits");
                for (const char* sound : {"dry.wav", "hits/a b.wav", "hits/c.wav"})
                    writeSound(folder / sound, noiseBurst(framesIn(0.2), framesIn(0.5)).view());
                writeBytes(folder / "bell.yaml", readBytes(SPECTRAIL_SOURCE "/tests/samples/fdverb.yaml"));
                const QString local = QString(script).replace("build/bin/", "");
                const Outcome outcome = Child("bash", {"-ec", local.toStdString()}, folder.path()).finish();
                QVERIFY2(outcome.status == 0, qPrintable(name + ":\n" + script + outcome.errors));
                ++examples;
            }
        VERIFY_ABOVE(examples, 4);
    }

    void thePresetExampleLoads() {
        const LoadedPreset loaded = presetFromBytes(blocks(page("docs/presets.md"), "json").at(0).toStdString());
        QVERIFY(loaded.warnings.empty());
        QCOMPARE(loaded.preset.voices.size(), 2U);
    }

    void everyFlagIsInTheManualAndTheManPage() {
        const QString man = page("resources/desktop/spectrail-cli.1").replace("\\-", "-");
        const QString help = runCli({"batch", "--help"}).out + runCli({"live", "--help"}).out;
        for (const QRegularExpressionMatch& flag : QRegularExpression("--(?!help)[a-z-]+").globalMatch(help)) {
            QVERIFY2(man.contains(flag.captured()), qPrintable(flag.captured()));
            QVERIFY2(page("docs/command-line.md").contains("`" + flag.captured()), qPrintable(flag.captured()));
        }
    }

    void linksLeadSomewhere() {
        for (const QString& name : pages())
            for (const QRegularExpressionMatch& link : QRegularExpression(R"(\]\(([^)#]+))").globalMatch(page(name)))
                QVERIFY2(QFileInfo(SPECTRAIL_SOURCE "/" + name).dir().exists(link.captured(1)),
                         qPrintable(name + ": " + link.captured(1)));
    }
};

SPECTRAIL_TEST(ManualTest)

} // namespace spectrail::test

#include "ManualTest.moc"
