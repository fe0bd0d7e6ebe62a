#include "engine/model/Parameter.h"
#include "tests/support/Checks.h"
#include "tests/support/Rig.h"
#include "tests/support/Scratch.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QJsonValue>
#include <QObject>
#include <QProcess>
#include <QRegularExpression>
#include <QString>
#include <QStringList>
#include <QTest>

#include <csignal>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace spectrail::test {

class CommandLineTest : public QObject {
    Q_OBJECT

    std::vector<std::string> renderArguments(const QString& options) {
        std::vector<std::string> arguments{"render", *folder_ / "in.wav", *folder_ / "out.wav"};
        for (const QString& word : QProcess::splitCommand(options))
            arguments.push_back(word.toStdString());
        return arguments;
    }

    StereoBuffer renderedWith(const QString& options) {
        runTool(SPECTRAIL_CLI, renderArguments("--overwrite --tail 0 " + options));
        return readSound(*folder_ / "out.wav").audio;
    }

    static QJsonDocument jsonOf(const char* command) {
        return QJsonDocument::fromJson(runTool(SPECTRAIL_CLI, {command, "--json"}).toUtf8());
    }

    std::optional<Scratch> folder_;
    StereoBuffer input_ = noiseBurst(framesIn(0.5), rate);

private slots:
    void init() {
        folder_.emplace();
        writeSound(*folder_ / "in.wav", input_.view());
    }

    void presetsLayerAndSetAppliesToEveryVoice() {
        QVERIFY(identical(renderedWith("").view(), rendered({}, input_).view()));
        Preset layered;
        addLayer(layered, {});
        QVERIFY(identical(
            renderedWith("--set decay=0,5s --preset default --preset Default --set size=512 --threads 3").view(),
            rendered(edited(layered, "decay=500 size=512"), input_).view()));
    }

    void theSeedChangesOnlyTheTail() {
        QVERIFY(!identical(renderedWith("--seed 1").view(), renderedWith("--seed 2").view()));
        QVERIFY(identical(renderedWith("--seed 1 --set tail-level=off").view(),
                          renderedWith("--seed -2 --set tail-level=off").view()));
    }

    void aRenderAsThePresetGivesTheSameFile() {
        renderedWith("--preset Whisper --preset Default --seed 9 --mutate 0.7 --automate width=0:0,1:1 --set tilt=0.2");
        const Path first = *folder_ / "first.wav";
        std::filesystem::rename(*folder_ / "out.wav", first);
        const QString again = QString("--preset \"%1\"").arg(first.c_str());
        renderedWith(again);
        QVERIFY(readBytes(*folder_ / "out.wav") == readBytes(first));
        renderedWith(again + " --set width=1");
        QVERIFY(readBytes(*folder_ / "out.wav").contains(R"("automation":[])"));
        VERIFY_CONTAINS(runCli(renderArguments("--overwrite --tail 0 --preset Default " + again)).errors,
                        "was made with automation");
    }

    void normalizeTakesANegativeNumber() { VERIFY_NEAR(peakLevel(renderedWith("--normalize -20").view()), 0.1, 1e-6); }

    void mistakesHaveAStatusAndACauseAndWriteNothing_data() {
        QTest::addColumn<int>("status");
        QTest::addColumn<QString>("message");
        const auto row = [](const char* options, int status, const char* message) {
            QTest::newRow(options) << status << message;
        };
        row("--set decay=1", 2, "10 to 120,000 ms");
        row("--set dekay=100", 2, "Did you mean \"decay\"?");
        row("--tail -1", 2, "--tail cannot be");
        row("--tail nan", 2, "--tail cannot be");
        row("--threads 0", 2, "--threads cannot be");
        row("--encoding pcm8", 2, "pcm16|pcm24|float");
        row("--automate size=0:512,1:1024", 2, "--automate: size");
        row("--automate pitch=2:0,1:3", 2, "pitch goes back in time");
        row("--automate pitch=2", 2, "The curve of pitch");
        row("--loop 0", 2, "--loop cannot be");
        row("--loud", 2, "--loud");
        row("--preset Glas", 1, "There is no preset or file \"Glas\"");
        row("--preset none.json", 1, "\"none.json\": No such file");
    }

    void mistakesHaveAStatusAndACauseAndWriteNothing() {
        QFETCH(int, status);
        QFETCH(QString, message);
        const Outcome outcome = runCli(renderArguments(QTest::currentDataTag()));
        QCOMPARE(outcome.status, status);
        VERIFY_CONTAINS(outcome.errors, message);
        QCOMPARE(outcome.out, "");
        QCOMPARE(folder_->names(), QStringList{"in.wav"});
    }

    void usageIsStatusTwo() {
        QCOMPARE(runCli({}).status, 2);
        QCOMPARE(runCli({"render", "in.wav"}).status, 2);
        QCOMPARE(runCli({"render", "in.wav", "out.xyz"}).status, 2);
        QCOMPARE(runCli({"render", "in.wav", "out.flac", "--encoding", "float"}).status, 2);
        QCOMPARE(runCli({"live", "--switch-every", "1"}).status, 2);
        QCOMPARE(runCli({"render", "--help"}).status, 0);
    }

    void cudaWithoutAGpuFailsBeforeWriting() {
        if (std::filesystem::exists("/proc/driver/nvidia"))
            QSKIP("This machine has a driver.");
        const Outcome outcome = runCli(renderArguments("--backend cuda"));
        QCOMPARE(outcome.status, 1);
        VERIFY_CONTAINS(outcome.errors, "no NVIDIA driver");
        QCOMPARE(folder_->names(), QStringList{"in.wav"});
    }

    void aPresetTooLargeForMemoryIsRefusedWithTheEstimate() {
        const auto neededGb = [&](const QString& layout) {
            std::vector<std::string> arguments = renderArguments("--layout " + layout + " --set size=4194304" +
                                                                 QString(" --preset Default").repeated(100));
            arguments.insert(arguments.begin(), {"--as=2000000000", SPECTRAIL_CLI});
            const Outcome outcome = Child("prlimit", arguments).finish();
            const QRegularExpression figures("about ([0-9.]+) GB of memory, and 2.0 GB are available");
            return outcome.status == 1 ? figures.match(outcome.errors).captured(1).toDouble() : 0;
        };
        const double stereo = neededGb("stereo");
        VERIFY_BETWEEN(stereo, 2.1, 200);
        VERIFY_NEAR(neededGb("quad") / stereo, 2, 0.1); // a copy of the voices for each pair of speakers
    }

    void ctrlCLeavesNoHalfFile() {
        Child render(SPECTRAIL_CLI, renderArguments("--tail 100000 --set freeze=on --set size=65536 --set hop=64"));
        QVERIFY(eventually([&] { return folder_->names().size() > 1; }));
        render.signal(SIGINT);
        QCOMPARE(render.finish().status, 1);
        QCOMPARE(folder_->names(), QStringList{"in.wav"});
    }

    void anIgnoredSignalStaysIgnored() {
        const std::string script = R"(trap '' HUP INT; mkfifo pipe; "$0" render pipe out.wav --tail 0 &
            { kill -HUP $!; kill -INT $!; cat in.wav; } >pipe; wait $!)"; // the pipe opens once the render has begun
        QCOMPARE(Child("bash", {"-c", script, SPECTRAIL_CLI}, folder_->path()).finish().status, 0);
        QCOMPARE(readSound(*folder_ / "out.wav").audio.frames(), rate);
    }

    void aBatchWithStemsKeepsWithinTheLimitOfOpenFiles() {
        writeSound(*folder_ / "in.wav", input_.first(100));
        for (const char* limit : {"--nofile=32:", "--nofile=100:100"}) { // only the soft one, and then both
            std::vector<std::string> arguments{limit, SPECTRAIL_CLI};
            for (const QString& word : QProcess::splitCommand("batch in.wav --to out --stems stems --variations 6 "
                                                              "--threads 6 --tail 0 --overwrite --set size=512" +
                                                              QString(" --preset Default").repeated(40)))
                arguments.push_back(word.toStdString());
            VERIFY_CONTAINS(Child("prlimit", arguments, folder_->path()).finish().errors, "batch: 6 written.");
        }
    }

    void demosAreWrittenAndReplaceNothing() {
        const Scratch folder;
        writeBytes(folder / "Pad.wav", "precious");
        VERIFY_CONTAINS(runCli({"demos", folder.path()}).out, "Plucked chords.wav");
        VERIFY_BETWEEN(levelDb(readSound(folder / "Drums.wav").audio.view()), -35, -10);
        QCOMPARE(readBytes(folder / "Pad.wav"), "precious");
    }

    void listsComeAsJson() {
        QCOMPARE(jsonOf("presets")[0]["name"], "Default");
        QCOMPARE(jsonOf("parameters").array().size(), std::ssize(parameters()));
        QCOMPARE(jsonOf("parameters")[0]["default"], 8192);
        for (const QJsonValue entry : jsonOf("parameters").array())
            if (entry["key"] == "size" || entry["key"] == "pitch")
                QCOMPARE(entry["moves"], entry["key"] == "pitch");
        QVERIFY(jsonOf("devices").isArray());
    }

    void selftestAndBenchReport() {
        const QJsonDocument selftest = jsonOf("selftest");
        QCOMPARE(selftest["passed"], true);
        QVERIFY(selftest["results"].toArray().size() >= 9);
        QCOMPARE(jsonOf("bench")["results"][0]["size"], 512);
    }
};

SPECTRAIL_TEST(CommandLineTest)

} // namespace spectrail::test

#include "CommandLineTest.moc"
