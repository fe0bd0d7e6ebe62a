#include "app/audio/files/Overview.h"
#include "tests/app/audio/ReaderFixture.h"
#include "tests/support/Checks.h"

#include <QByteArray>
#include <QObject>
#include <QScopeGuard>
#include <QString>
#include <QTest>

#include <cmath>
#include <csignal>
#include <filesystem>
#include <tuple>

namespace spectrail::test {

class AudioReaderTest : public QObject, private ReaderFixture {
    Q_OBJECT

private slots:
    void formatsAreToldByTheirContents_data() {
        QTest::addColumn<bool>("streamed");
        QTest::addColumn<double>("limitDb");
        const auto row = [](const char* options, double limitDb, bool streamed = false) {
            QTest::newRow(options) << streamed << limitDb;
        };
        row("-f wav -c:a pcm_u8", -25);
        row("-f wav -c:a pcm_s16le", -80);
        row("-f wav -c:a pcm_s24le", -120); // extensible
        row("-f wav -c:a pcm_s32le", -120);
        row("-f wav -c:a pcm_f64le", -120);
        row("-f wav -write_bext 1", -80);
        row("-f wav -rf64 always", -80);
        row("-f wav", -80, true);
        row("-f aiff", -80);
        row("-f aiff -c:a pcm_s24be", -120, true);
        row("-f caf", -80);
        row("-f caf -c:a pcm_s24le", -120, true);
        row("-f w64 -c:a pcm_s24le", -120, true);
        row("-f w64", -80);
        row("-f flac -sample_fmt s32", -110);
        row("-f flac", -110, true);
        row("-f ogg -c:a libvorbis", -20);
        row("-f opus", -20);
        row("-f mp3", -20);
        row("-f ipod -c:a alac", -110);
        row("-f ipod -c:a aac", -20);
        row("-f lavfi -i color=size=16x16:duration=2 -f matroska -c:v mpeg4 -c:a flac", -110);
    }

    void formatsAreToldByTheirContents() {
        QFETCH(bool, streamed);
        QFETCH(double, limitDb);
        AudioReader reader(converted(QTest::currentDataTag(), streamed));
        const StereoBuffer audio = readAll(reader);
        QCOMPARE(reader.sampleRate(), rate);
        VERIFY_BETWEEN(audio.frames(), source_.frames(), source_.frames() + 1024);
        VERIFY_BELOW(errorDb(during(audio, 0, 2), source_.view()), limitDb);
        reader.seek(rate);
        VERIFY_BELOW(errorDb(during(readAll(reader), 0.2, 0.9), during(source_, 1.2, 1.9)), limitDb);
        QCOMPARE(noticesOf(reader), "");
    }

    void twentyBitFlacIsRead() {
        QByteArray raw;
        for (int i = 0; i < source_.frames(); ++i)
            for (const int channel : {0, 1}) {
                const auto sample =
                    static_cast<qint32>(std::lround(source_.view().channel(channel)[i] * (1 << 19)) * 16);
                raw.append(reinterpret_cast<const char*>(&sample), 3);
            }
        const QByteArray header =
            QByteArray::fromHex("52494646ffffff7f57415645666d742028000000feff020080bb0000006504000600180016001400"
                                "030000000100000000001000800000aa00389b716461746100ca0800");
        writeBytes(folder_ / "20.wav", header + raw);
        runTool("flac", {"--silent", folder_ / "20.wav"});
        AudioReader reader(folder_ / "20.flac");
        VERIFY_BELOW(errorDb(readAll(reader).view(), source_.view()), -100);
    }

    void withoutFfmpegTheFormatAndTheRemedyAreNamed() {
        const Path path = converted("-f ipod");
        const auto restore = withoutFfmpeg();
        VERIFY_THROWS(AudioReader{path}, "is an MP4, M4A or MOV file. Install ffmpeg");
    }

    void ffmpegOpensNoOtherFile() {
        writeBytes(folder_ / "list", QByteArray("ffconcat version 1.0\nfile source.wav\n#") + '\1');
        VERIFY_THROWS(AudioReader{folder_ / "list"}, "ffmpeg cannot decode it either");
    }

    void ffmpegsFailureIsSeenIfChildSignalsAreIgnored() {
        writeBytes(folder_ / "junk", QByteArray(500, '\1'));
        const auto restore = qScopeGuard([former = std::signal(SIGCHLD, SIG_IGN)] { std::signal(SIGCHLD, former); });
        VERIFY_THROWS(AudioReader{folder_ / "junk"}, "ffmpeg cannot decode it either: Invalid data");
    }

    void anEmptyEntryInPathIsNotTheWorkingDirectory() {
        const Path path = converted("-f ipod -c:a alac");
        const Scratch downloads;
        writeBytes(downloads / "ffmpeg", "#!/bin/sh\nexit 1\n");
        std::filesystem::permissions(downloads / "ffmpeg", std::filesystem::perms::owner_all);
        const auto restore = qScopeGuard([searchPath = qgetenv("PATH"), former = std::filesystem::current_path()] {
            qputenv("PATH", searchPath);
            std::filesystem::current_path(former);
        });
        qputenv("PATH", qgetenv("PATH").prepend(':'));
        std::filesystem::current_path(downloads.path());
        AudioReader reader(path);
        VERIFY_BELOW(errorDb(readAll(reader).view(), source_.view()), -110);
    }

    void aNameThatIsNotUtf8ReachesFfmpeg() {
        const Path path = folder_ / "caf\xe9.m4a";
        std::filesystem::rename(converted("-f ipod -c:a alac"), path);
        const auto remove = qScopeGuard([&] { std::filesystem::remove(path); });
        AudioReader reader(path);
        VERIFY_BELOW(errorDb(readAll(reader).view(), source_.view()), -110);
    }

    void aSeekInVorbisLandsOnTheVeryFrame() {
        runTool("ffmpeg", {"-v", "error", "-i", recording("loop_amen_full"), "-t", "4.5", folder_ / "ffmpeg.ogg"});
        writeSound(folder_ / "sndfile.ogg", readSound(folder_ / "ffmpeg.ogg").audio.view(),
                   SF_FORMAT_OGG | SF_FORMAT_VORBIS);
        for (const char* name : {"ffmpeg.ogg", "sndfile.ogg"}) {
            AudioReader reader(folder_ / name);
            const StereoBuffer whole = readAll(reader);
            StereoBuffer block(64);
            for (int step = 1; step <= 60; ++step) { // forwards and back, and into the last pages
                const int frame =
                    step % 3 == 0 ? whole.frames() - 64 - step * step * 7 : step * 104'729 % (whole.frames() - 64);
                reader.seek(frame);
                QCOMPARE(reader.read(block.view()), 64);
                QVERIFY2(identical(block.view(), whole.view().slice(frame, 64)),
                         qPrintable(QString("%1 at %2").arg(name).arg(frame)));
            }
        }
    }

    void monoFeedsBothSides() {
        AudioReader reader(converted("-f wav -af pan=mono|c0=c0 -c:a pcm_f32le"));
        QVERIFY(identical(readAll(reader).view(), {source_.view().left, source_.view().left, source_.frames()}));
    }

    void surroundIsMixedDownByItsSpeakers() {
        for (const auto& [speaker, left, right] :
             {std::tuple{"FL", true, false}, {"BR", false, true}, {"FC", true, true}, {"LFE", true, true}})
            for (const char* format : {"wav", "flac"}) {
                AudioReader reader(converted(QString("-f %1 -af pan=5.1|%2=c0").arg(format, speaker)));
                const StereoBuffer audio = readAll(reader);
                QCOMPARE(std::abs(audio.view().left[1010]) > 0.01, left);
                QCOMPARE(std::abs(audio.view().right[1010]) > 0.01, right);
                VERIFY_CONTAINS(noticesOf(reader), "has 6 channels, mixed down");
            }
    }

    void whatIsNotAudioIsNamed() {
        writeBytes(folder_ / "empty.wav", "");
        writeBytes(folder_ / "notes.wav", "Buy strings.\n");
        writeBytes(folder_ / "junk.wav", QByteArray("\x01\x02\x03\x04\x05").repeated(999));
        writeSound(folder_ / "header.wav", {});
        VERIFY_THROWS(AudioReader{folder_ / "empty.wav"}, "empty.wav\" is empty");
        VERIFY_THROWS(AudioReader{folder_ / "notes.wav"}, "notes.wav\" is a text file");
        VERIFY_THROWS(AudioReader{folder_ / "junk.wav"}, "junk.wav\" is damaged or is not audio");
        VERIFY_THROWS(AudioReader{folder_ / "header.wav"}, "header.wav\" holds no sound");
        VERIFY_THROWS(AudioReader{folder_ / "none.wav"}, "none.wav\": No such file");
        VERIFY_THROWS(AudioReader{folder_.path()}, "is a folder");
    }

    void theOverviewHasTheTrueLengthAndShape() {
        writeSound(folder_ / "long.wav", tones({440}, framesIn(5), framesIn(20), 0.5).view());
        AudioReader reader(folder_ / "long.wav");
        const Overview overview = scanOverview(reader, [] { return false; });
        QCOMPARE(overview.seconds, 20.0);
        VERIFY_BETWEEN(overview.peaks.size(), Overview::mostPeaks / 2.0, Overview::mostPeaks);
        VERIFY_NEAR(overview.peaks[overview.peaks.size() * 24 / 100], 0.5, 0.01);
        QCOMPARE(overview.peaks[overview.peaks.size() * 26 / 100], 0.0F);
    }
};

SPECTRAIL_TEST(AudioReaderTest)

} // namespace spectrail::test

#include "AudioReaderTest.moc"
