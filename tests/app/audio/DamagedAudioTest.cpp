#include "tests/app/audio/ReaderFixture.h"
#include "tests/support/Checks.h"
#include "tests/support/Riff.h"

#include <QByteArray>
#include <QObject>
#include <QString>
#include <QTest>
#include <QtEndian>

#include <algorithm>
#include <filesystem>
#include <random>
#include <utility>

namespace spectrail::test {

/// Files that are cut short, unclosed or joined, or have other bytes around their sound.
class DamagedAudioTest : public QObject, private ReaderFixture {
    Q_OBJECT

private slots:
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
};

SPECTRAIL_TEST(DamagedAudioTest)

} // namespace spectrail::test

#include "DamagedAudioTest.moc"
