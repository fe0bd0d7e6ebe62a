#include "app/audio/batch/Batch.h"
#include "tests/support/Checks.h"
#include "tests/support/Rig.h"
#include "tests/support/Scratch.h"

#include <QByteArray>
#include <QDir>
#include <QDirIterator>
#include <QList>
#include <QObject>
#include <QSet>
#include <QString>
#include <QStringList>

#include <algorithm>
#include <cmath>
#include <csignal>
#include <filesystem>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace spectrail::test {

class BatchTest : public QObject {
    Q_OBJECT

    void addSound(const std::string& name, int format = SF_FORMAT_WAV) {
        makeFolder((*folder_ / name).parent_path());
        writeSound(*folder_ / name, noiseBurst(2000, 2000, 0.25F, ++seed_).view(), format | SF_FORMAT_PCM_16);
    }

    Outcome batch(std::vector<std::string> arguments) {
        arguments.insert(arguments.begin(), {"batch", "--tail", "0.3"});
        return Child(SPECTRAIL_CLI, arguments, folder_->path()).finish();
    }

    QStringList filesIn(const std::string& name) const {
        const QDir root((*folder_ / name).c_str());
        QStringList found;
        for (QDirIterator file(root.path(), QDir::Files | QDir::Hidden, QDirIterator::Subdirectories); file.hasNext();)
            found << root.relativeFilePath(file.next());
        found.sort();
        return found;
    }

    std::optional<Scratch> folder_;
    unsigned seed_ = 0;

private slots:
    void init() { folder_.emplace(); }

    void aFolderIsMirroredPastItsBrokenFile() {
        for (const char* name : {"in/hit.wav", "in/sub/hit.wav", "in/sub/扉 ñ.WAV"})
            addSound(name);
        addSound("in/hit.flac", SF_FORMAT_FLAC);
        writeBytes(*folder_ / "in/broken.wav", "RIFF");
        writeBytes(*folder_ / "in/notes.txt", "Buy strings.");
        const Outcome outcome = batch({"in", "--to", "out", "--variations", "3"});
        QCOMPARE(outcome.status, 1);
        QCOMPARE(outcome.errors.count("\"in/broken.wav\""), 1);
        VERIFY_CONTAINS(outcome.errors, "12 written, 1 failed, 1 skipped as not audio.");
        QStringList expected;
        QSet<QByteArray> sounds;
        for (const char* stem : {"hit", "hit_flac", "sub/hit", "sub/扉 ñ"})
            for (const char* take : {"-01.wav", "-02.wav", "-03.wav"}) {
                expected << QString(stem) + take;
                sounds << readBytes(*folder_ / "out" / expected.last().toStdString()).right(8 * framesIn(0.1));
            }
        QCOMPARE(filesIn("out"), expected);
        QCOMPARE(sounds.size(), 12);
    }

    void takesRepeatForASeedOnAnyNumberOfThreads() {
        addSound("a.wav");
        const auto takes = [&](const char* seed, const char* threads) {
            batch({"a.wav", "--to", ".", "--variations", "2", "--mutate", "1", "--overwrite", "--seed", seed,
                   "--threads", threads});
            return QList{readBytes(*folder_ / "a-01.wav"), readBytes(*folder_ / "a-02.wav")};
        };
        const QList<QByteArray> first = takes("7", "1");
        QVERIFY(takes("7", "3") == first);
        QVERIFY(!first.contains(takes("8", "1").first()));
        runCli({"render", *folder_ / "a.wav", *folder_ / "r.wav", "--tail", "0.3", "--seed", "7", "--mutate", "1"});
        QVERIFY(readBytes(*folder_ / "r.wav") == first[0]);
    }

    void mutationsFillTheirRangesAndKeepChords() {
        Preset chord;
        addLayer(chord, presetWith("pitch=7"));
        double longest = 0;
        double lowest = 0;
        for (int take = 0; take < 200; ++take) {
            const Preset varied = variationOf(chord, take, 0.5);
            const Voice& voice = varied.voices[0];
            VERIFY_NEAR(varied.voices[1].pitchSemitones - voice.pitchSemitones, 7, 1e-9);
            VERIFY_BETWEEN(std::abs(voice.tilt), 1e-9, 0.15);
            VERIFY_BETWEEN(std::abs(voice.width - 0.5), 1e-9, 0.15);
            longest = std::max(longest, voice.decayMs);
            lowest = std::min(lowest, voice.pitchSemitones);
        }
        VERIFY_BETWEEN(longest, 2300, 1700 * std::sqrt(2));
        VERIFY_BETWEEN(lowest, -1, -0.9);
    }

    void equalNamesFromAnywhereStayApart() {
        for (const char* name : {"x/a.wav", "y/a.wav", "y/A.wav", "y/a_2.wav"})
            addSound(name);
        QCOMPARE(batch({"x/a.wav", "y/a.wav", "./y/a.wav", "y/A.wav", "y/a_2.wav", "--to", "flat"}).status, 0);
        QCOMPARE(filesIn("flat"), (QStringList{"A_4.wav", "a.wav", "a_2.wav", "a_3.wav"}));
        QCOMPARE(batch({"x", "y/", "--to", "both", "--format", "FLAC", "--stems", "stems"}).status, 0);
        QCOMPARE(filesIn("both"), (QStringList{"x/a.flac", "y/A.flac", "y/a_2.flac", "y/a_wav.flac"}));
        QCOMPARE(filesIn("stems/x"), (QStringList{"a/dry.flac", "a/voice-01.flac"}));
    }

    void itNeverReadsItsResultsOrWritesOverItsInputs() {
        addSound("in/a.wav");
        addSound("in/in/a.wav");
        const QByteArray source = readBytes(*folder_ / "in/a.wav");
        for (int run = 0; run < 2; ++run)
            QCOMPARE(batch({"in", "--to", "in/wet", "--overwrite"}).status, 0);
        QCOMPARE(filesIn("in/wet"), (QStringList{"a.wav", "in/a.wav"}));
        const Outcome all = batch({"in", "in/wet", "--to", "in/wet"});
        VERIFY_CONTAINS(all.errors, "was not searched");
        VERIFY_CONTAINS(all.errors, "0 written, 2 there already");
        VERIFY_CONTAINS(batch({"in", "--to", "in/", "--overwrite"}).errors, "both the input and the output");
        VERIFY_CONTAINS(batch({"in", "--to", ".", "--overwrite"}).errors, "would be among the inputs");
        QCOMPARE(batch({"in/a.wav", "--to", "in", "--overwrite"}).status, 1);
        QVERIFY(readBytes(*folder_ / "in/a.wav") == source);
    }

    void aPatternThatFindsTheLastRunsResultsRendersNoneOfThem() {
        addSound("dry/a.wav");
        QCOMPARE(batch({"dry/a.wav", "--to", "wet"}).status, 0);
        const Outcome again = batch({"dry/a.wav", "wet/a.wav", "--to", "wet"});
        QCOMPARE(again.status, 0);
        VERIFY_CONTAINS(again.errors, "is where a result goes");
        QCOMPARE(filesIn("wet"), QStringList{"a.wav"});
        QCOMPARE(batch({"dry/a.wav", "--to", "dry", "--variations", "1"}).status, 0);
        QCOMPARE(batch({"dry/a-01.wav", "dry/a.wav", "--to", "dry", "--variations", "1"}).status, 0);
        QCOMPARE(filesIn("dry"), (QStringList{"a-01.wav", "a.wav"}));
    }

    void anInterruptedBatchCanBeRunAgain() {
        addSound("a.wav");
        const std::vector<std::string> arguments{"batch",        "a.wav", "--to",   "out",
                                                 "--variations", "9999",  "--tail", "1"};
        Child first(SPECTRAIL_CLI, arguments, folder_->path());
        QVERIFY(eventually([&] { return std::filesystem::exists(*folder_ / "out/a-0002.wav"); }));
        first.signal(SIGINT);
        QCOMPARE(first.finish().status, 1);
        for (const QString& name : filesIn("out"))
            QCOMPARE(readSound(*folder_ / "out" / name.toStdString()).audio.frames(), rate + 2000);

        writeBytes(*folder_ / "out/a-01.wav", "precious");
        const Outcome again = batch({"a.wav", "--to", "out", "--variations", "2"});
        QCOMPARE(again.status, 0);
        VERIFY_CONTAINS(again.errors, "1 written, 1 there already");
        QCOMPARE(readBytes(*folder_ / "out/a-01.wav"), "precious");
    }

    void resultsOfOtherSettingsAreReported() {
        addSound("in/a.wav");
        for (const char* format : {"wav", "flac", "aiff", "caf", "ogg", "mp3"}) {
            QCOMPARE(batch({"in", "--to", "out", "--format", format}).status, 0);
            QVERIFY2(!batch({"in", "--to", "out", "--format", format}).errors.contains("settings"), format);
            for (const char* other : {"--reverse", "--seed=2"})
                VERIFY_CONTAINS(batch({"in", "--to", "out", "--format", format, other}).errors,
                                "(1 of them made with other settings)");
        }
        for (const char* other :
             {"--layout=quad", "--encoding=pcm16", "--tail=1", "--stems=s", "--no-metadata", "--tracks=1"})
            VERIFY_CONTAINS(batch({"in", "--to", "out", other}).errors,
                            "\"out/a.wav\" is there already, but was made with other");
        batch({"in", "--to", "bare", "--no-metadata"});
        VERIFY_CONTAINS(batch({"in", "--to", "bare", "--no-metadata"}).errors, "no record of their settings");
    }

    void theResultOfANamesakeIsReported() {
        addSound("in/hit.flac");
        batch({"in", "--to", "out"});
        addSound("in/hit.wav");
        VERIFY_CONTAINS(batch({"in", "--to", "out"}).errors,
                        "\"out/hit.wav\" is there already, but was made with other settings, or from another file");
    }

    void hiddenFoldersAreSkippedAndWhatAKilledBatchLeftIsCleared() {
        addSound("in/sub/a.wav");
        addSound("in/.Trash/b.wav");
        Child killed(SPECTRAIL_CLI,
                     {"batch", "in", "--to", "out", "--stems", "out/stems", "--tail", "9000", "--set", "hop=64",
                      "--set", "freeze=on"},
                     folder_->path());
        QVERIFY(eventually([&] { return filesIn("out").size() == 3; }));
        const PendingFile inUse(*folder_ / "out/sub/other.wav", false);
        killed.signal(SIGKILL);
        killed.finish();
        QCOMPARE(batch({"in", "--to", "out", "--stems", "out/stems"}).status, 0);
        QCOMPARE(filesIn("out").filter(".partial").size(), 1);
        QCOMPARE(filesIn("out").filter(".wav"),
                 (QStringList{"stems/sub/a/dry.wav", "stems/sub/a/voice-01.wav", "sub/a.wav"}));
    }

    void mistakesAreNamed() {
        addSound("a.wav");
        for (const auto& [flag, value] : {std::pair{"--variations", "0"}, {"--mutate", "2"}, {"--bitrate", "128"}}) {
            const Outcome outcome = batch({"a.wav", "--to", "out", flag, value});
            QCOMPARE(outcome.status, 2);
            VERIFY_CONTAINS(outcome.errors, flag);
        }
        QCOMPARE(batch({"a.wav", "--to", "out", "--format", "xyz"}).status, 2);
        QCOMPARE(batch({"-", "--to", "out"}).status, 2);
        VERIFY_CONTAINS(batch({"none", "--to", "out"}).errors, "\"none\": No such file");
        QCOMPARE(folder_->names(), QStringList{"a.wav"});
    }
};

SPECTRAIL_TEST(BatchTest)

} // namespace spectrail::test

#include "BatchTest.moc"
