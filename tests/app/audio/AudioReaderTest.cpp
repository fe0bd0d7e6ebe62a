#include "app/audio/files/AudioReader.h"
#include "app/audio/files/Overview.h"
#include "tests/support/Checks.h"
#include "tests/support/Riff.h"
#include "tests/support/Scratch.h"
#include "tests/support/Signals.h"

#include <QByteArray>
#include <QObject>
#include <QScopeGuard>
#include <QString>
#include <QTest>
#include <QtEndian>

#include <algorithm>
#include <cmath>
#include <csignal>
#include <filesystem>
#include <functional>
#include <random>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

namespace spectrail::test {

class AudioReaderTest : public QObject {
    Q_OBJECT

    static StereoBuffer readAll(AudioReader& reader) {
        StereoBuffer buffer(framesIn(5));
        StereoBuffer audio(reader.read(buffer.view()));
        copy(buffer.first(audio.frames()), audio.view());
        return audio;
    }

    static QString noticesOf(const AudioReader& reader) {
        QString text;
        for (const std::string& notice : reader.notices())
            text += QString::fromStdString(notice);
        return text;
    }

    static QScopeGuard<std::function<void()>> withoutFfmpeg() {
        std::function<void()> restore = [searchPath = qgetenv("PATH")] { qputenv("PATH", searchPath); };
        qputenv("PATH", "/nonexistent");
        return QScopeGuard(std::move(restore));
    }

    /// The source through ffmpeg. Written to a pipe, a file has no lengths in its header.
    Path converted(const QString& options, bool streamed = false) {
        std::vector<std::string> arguments{"-v", "error", "-y", "-i", folder_ / "source.wav"};
        for (const QString& word : options.split(' '))
            arguments.push_back(word.toStdString());
        Path path = folder_ / "-ñ 音 $(x) 'q':.TxT";
        if (streamed)
            arguments.insert(arguments.end(), {"-seekable", "0"});
        arguments.push_back("file:" + path.string());
        runTool("ffmpeg", arguments);
        return path;
    }

    Scratch folder_;
    StereoBuffer source_ = tones({440, 1000}, framesIn(2), framesIn(2));

private slots:
    void initTestCase() {
        std::for_each_n(source_.view().right, source_.frames(), [](float& sample) { sample *= -0.5F; });
        writeSound(folder_ / "source.wav", source_.view());
    }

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

    void aCrashedRecordersFileIsRecovered_data() {
        QTest::addColumn<int>("format");
        QTest::addColumn<int>("framesInHeader");
        for (const auto& [name, format] : {std::pair{"WAV", SF_FORMAT_WAV},
                                           {"RF64", SF_FORMAT_RF64},
                                           {"W64", SF_FORMAT_W64},
                                           {"AIFF", SF_FORMAT_AIFF},
                                           {"CAF", SF_FORMAT_CAF}})
            for (const int frames : {0, rate / 2})
                QTest::addRow("%s after %d", name, frames) << (format | SF_FORMAT_PCM_24) << frames;
    }

    /// The header of a shorter take, before the sound of the whole one.
    void aCrashedRecordersFileIsRecovered() {
        QFETCH(int, format);
        QFETCH(int, framesInHeader);
        const Path path = folder_ / "crashed";
        writeSound(path, source_.view().first(framesInHeader), format);
        const QByteArray early = readBytes(path);
        writeSound(path, source_.view(), format);
        const QByteArray bytes = early + readBytes(path).mid(early.size());
        writeBytes(path, bytes);
        AudioReader reader(path);
        const StereoBuffer audio = readAll(reader);
        QCOMPARE(audio.frames(), source_.frames());
        VERIFY_BELOW(errorDb(audio.view(), source_.view()), -120);
        if ((format & SF_FORMAT_TYPEMASK) != SF_FORMAT_W64) // libsndfile goes by that file's size
            VERIFY_CONTAINS(noticesOf(reader), "recovered");
        QCOMPARE(readBytes(path), bytes);
    }

    void aWavWithoutALengthIsWholePastFourGigabytes() {
        for (const char length : {'\0', '\xFF'}) {
            QByteArray bytes = readBytes(converted("-f wav -c:a pcm_f32le"));
            const qsizetype data = bytes.indexOf("data") + 8;
            bytes.replace(4, 4, QByteArray(4, length)).replace(data - 4, 4, QByteArray(4, length));
            const Path path = folder_ / "sparse.wav";
            constexpr Position frames = 600'000'000;
            writeBytes(path, bytes);
            std::filesystem::resize_file(path, data + 8 * frames);
            AudioReader reader(path);
            QCOMPARE(reader.claimedFrames(), frames);
            reader.seek(frames - 100);
            QCOMPARE(readAll(reader).frames(), 100);
            QCOMPARE(noticesOf(reader).contains("recovered"), length == 0);
        }
    }

    void tagsAfterTheSoundAreNotSound() {
        const QByteArray wav = readBytes(converted("-f wav"));
        const QByteArray picture(20'000, '\x55');
        for (const QByteArray& tag : {QByteArray("LIST\x20\x4E\0\0", 8), QByteArray("ID3\4\0\0\0\1", 8)}) {
            writeBytes(folder_ / "tagged.wav", wav + tag + picture);
            AudioReader reader(folder_ / "tagged.wav");
            QCOMPARE(readAll(reader).frames(), source_.frames());
            QCOMPARE(noticesOf(reader), "");
        }
    }

    void strayBytesAfterTheSoundAreNotSound() {
        std::mt19937 random;
        QByteArray noise(20'000, '\0');
        std::ranges::generate(noise, [&] { return static_cast<char>(random()); });
        writeSound(folder_ / "loud.wav", noiseBurst(rate, rate, 0.5F).view(), SF_FORMAT_WAV | SF_FORMAT_PCM_16);
        for (const QByteArray& closed : {readBytes(converted("-f wav")), readBytes(converted("-f aiff")),
                                         readBytes(folder_ / "source.wav"), readBytes(folder_ / "loud.wav")})
            for (const QByteArray& stray :
                 {noise, QByteArray(20'000, '\0'), QByteArray("Some words.\n").repeated(999)}) {
                writeBytes(folder_ / "stray", closed + stray);
                AudioReader reader(folder_ / "stray");
                QCOMPARE(readAll(reader).frames(), closed == readBytes(folder_ / "loud.wav") ? rate : source_.frames());
                VERIFY_CONTAINS(noticesOf(reader), "They were left out");
            }
    }

    void anUnclosedAdpcmWavNeedsNoFfmpeg() {
        QByteArray bytes = readBytes(converted("-f wav -c:a adpcm_ima_wav"));
        writeBytes(folder_ / "adpcm.wav", bytes.replace(bytes.indexOf("data") + 4, 4, QByteArray(4, '\0')));
        const auto restore = withoutFfmpeg();
        AudioReader reader(folder_ / "adpcm.wav");
        VERIFY_BELOW(errorDb(during(readAll(reader), 0, 2), source_.view()), -25);
        VERIFY_CONTAINS(noticesOf(reader), "recovered");
    }

    void aFileOfTwoGigabytesThatWasCutIsNotTakenForStreamed() {
        QByteArray bytes = readBytes(converted("-f wav"));
        for (const quint32 length : {0x7F000000U, 0x7F800000U, 0x7FFFF000U}) { // the last is SoX's for a pipe
            writeBytes(folder_ / "cut.wav", bytes.replace(bytes.indexOf("data") + 4, 4, words({length})));
            QCOMPARE(noticesOf(AudioReader(folder_ / "cut.wav")).contains("truncated"), length != 0x7FFFF000);
        }
    }

    void paddingAndTagsAroundAnMp3NeedNoFfmpeg() {
        const QByteArray mp3 = readBytes(converted("-f mp3 -id3v2_version 0"));
        const QByteArray zeros(3000, '\0');
        const QByteArray tag = QByteArray("ID3\3\0\0\0\0\0\x10", 10) + zeros; // it declares 16 of them
        const QByteArray ape =
            QByteArray("\xFF\xD8picture").repeated(3000) + "APETAGEX" + words({2000, 27'032, 1, 0, 0, 0});
        const auto restore = withoutFfmpeg();
        for (const QByteArray& bytes : {zeros + mp3, tag + mp3, mp3 + ape}) {
            writeBytes(folder_ / "padded", bytes);
            AudioReader reader(folder_ / "padded");
            const StereoBuffer audio = readAll(reader);
            QCOMPARE(audio.frames(), source_.frames());
            VERIFY_BELOW(errorDb(audio.view(), source_.view()), -20);
            QCOMPARE(noticesOf(reader), "");
        }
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

    void joinedFilesAreReadToTheirEnd() {
        for (const char* options : {"-f mp3", "-f opus", "-f ogg -c:a libvorbis"}) {
            const QByteArray first = readBytes(converted(options));
            writeBytes(folder_ / "joined", first + readBytes(converted(options)));
            AudioReader reader(folder_ / "joined");
            VERIFY_NEAR(readAll(reader).frames(), 2 * source_.frames(), 4000);

            const auto restore = withoutFfmpeg();
            VERIFY_CONTAINS(noticesOf(AudioReader(folder_ / "joined")), "Install ffmpeg to get all of it");
        }
    }

    /// Its length is guessed from the first frames, which the noise makes the largest.
    void anMp3WithAVaryingBitRateAndNoLengthIsWhole() {
        writeSound(folder_ / "burst.wav", noiseBurst(framesIn(0.5), framesIn(4)).view());
        runTool("ffmpeg",
                {"-v", "error", "-i", folder_ / "burst.wav", "-q:a", "2", "-write_xing", "0", folder_ / "v.mp3"});
        AudioReader reader(folder_ / "v.mp3");
        VERIFY_NEAR(readAll(reader).frames(), framesIn(4), 3000);
        QCOMPARE(noticesOf(reader), "");
    }

    void anMp3InAWavIsNotTakenForTruncated() {
        AudioReader reader(converted("-f wav -c:a libmp3lame"));
        VERIFY_NEAR(readAll(reader).frames(), source_.frames(), 3000);
        QCOMPARE(noticesOf(reader), "");
    }

    void aTruncatedFileGivesWhatIsThere_data() {
        QTest::addColumn<bool>("unused");
        for (const char* options : {"-f wav", "-f wav -rf64 always", "-f aiff", "-f caf", "-f w64", "-f flac", "-f mp3",
                                    "-f ipod -movflags faststart", "-f opus -page_duration 50000",
                                    "-f ogg -c:a libvorbis -q:a 10 -page_duration 50000"})
            QTest::newRow(options) << false;
    }

    void aTruncatedFileGivesWhatIsThere() {
        const QByteArray bytes = readBytes(converted(QTest::currentDataTag()));
        writeBytes(folder_ / "cut", bytes.left(bytes.size() * 2 / 3));
        AudioReader reader(folder_ / "cut");
        const StereoBuffer audio = readAll(reader);
        VERIFY_BETWEEN(audio.frames(), framesIn(0.5), framesIn(1.5));
        VERIFY_BELOW(errorDb(during(audio, 0, 0.5), during(source_, 0, 0.5)), -20);
        VERIFY_CONTAINS(noticesOf(reader), "cut\" is truncated");
    }

    void bigEndianFilesAreTruncatedOnlyWhenCut() {
        for (const int format : {SF_FORMAT_WAV | SF_ENDIAN_BIG, int{SF_FORMAT_AIFF}}) {
            writeSound(folder_ / "big", source_.view(), format | SF_FORMAT_PCM_16);
            QCOMPARE(noticesOf(AudioReader(folder_ / "big")), "");
            writeBytes(folder_ / "big", readBytes(folder_ / "big").chopped(12));
            VERIFY_CONTAINS(noticesOf(AudioReader(folder_ / "big")), "is truncated");
        }
    }

    void aBigEndianWavIsJudgedByTheLengthOfItsSound() {
        writeSound(folder_ / "big", source_.view(), SF_FORMAT_WAV | SF_ENDIAN_BIG | SF_FORMAT_PCM_16);
        const QByteArray whole = readBytes(folder_ / "big");
        const auto noticesWith = [&](QByteArray bytes, qsizetype claimedFileBytes) {
            qToBigEndian(static_cast<quint32>(claimedFileBytes - 8), bytes.data() + 4);
            writeBytes(folder_ / "big", bytes);
            return noticesOf(AudioReader(folder_ / "big"));
        };
        QCOMPARE(noticesWith(whole, whole.size() + 100), "");
        VERIFY_CONTAINS(noticesWith(whole.chopped(100), whole.size() - 100), "is truncated");
    }

    void aWavAfterAnId3TagIsTruncatedOnlyWhenCut() {
        const QByteArray tag = QByteArray("ID3\3\0\0\0\0\0\12", 10) + QByteArray(10, '\0');
        const QByteArray whole = tag + readBytes(folder_ / "source.wav");
        writeBytes(folder_ / "tagged", whole);
        AudioReader reader(folder_ / "tagged");
        QCOMPARE(readAll(reader).frames(), source_.frames());
        QCOMPARE(noticesOf(reader), "");
        writeBytes(folder_ / "tagged", whole.chopped(800));
        VERIFY_CONTAINS(noticesOf(AudioReader(folder_ / "tagged")), "is truncated");
    }

    void theSoundAfterDamageInTheMiddleIsKept() {
        for (const QString options : {"-f flac", "-f mp3"}) {
            QByteArray bytes = readBytes(converted(options));
            writeBytes(folder_ / "hole", bytes.replace(bytes.size() / 4, 2000, QByteArray(2000, '\0')));
            AudioReader reader(folder_ / "hole");
            const StereoBuffer audio = readAll(reader);
            VERIFY_BETWEEN(audio.frames(), source_.frames() - framesIn(0.3), source_.frames() + 2400);
            VERIFY_NEAR(levelDb(audio.view().from(audio.frames() - rate)), levelDb(source_.view()), 1);
            VERIFY_CONTAINS(noticesOf(reader), "damaged");
        }
    }

    void anMp3ThatStatesItsLengthIsKnownToLackALittle() {
        const QByteArray bytes = readBytes(converted("-f mp3"));
        writeBytes(folder_ / "cut", bytes.left(bytes.size() * 9 / 10));
        AudioReader reader(folder_ / "cut");
        VERIFY_NEAR(readAll(reader).frames(), 0.9 * source_.frames(), 3000);
        VERIFY_CONTAINS(noticesOf(reader), "truncated");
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
