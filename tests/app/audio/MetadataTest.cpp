#include "app/audio/live/TakeFile.h"
#include "app/audio/render/EmbeddedPreset.h"
#include "tests/support/Checks.h"
#include "tests/support/FileSizeLimit.h"
#include "tests/support/Rendering.h"
#include "tests/support/Riff.h"
#include "tests/support/Rig.h"

#include <QByteArray>
#include <QObject>
#include <QString>
#include <QTest>

#include <filesystem>
#include <span>
#include <string>
#include <vector>

namespace spectrail::test {

class MetadataTest : public QObject {
    Q_OBJECT

    static constexpr quint32 oneHour = 3600 * rate;

    static QByteArray bext() {
        QByteArray body(602, '\0');
        body.replace(0, 9, "Door slam").replace(256, 8, "Recorder").replace(338, 4, words({oneHour}));
        body.replace(346, 1, "\2").replace(412, 2, "\x04\xF7"); // version 2, and -23 LUFS
        return riffChunk("bext", body + "A=PCM\r\n");
    }

    /// A marker at 0.25 s, and a region from 0.75 s to 0.875 s.
    static QByteArray markers() {
        const auto point = [](quint32 id, quint32 frame) { return words({id, frame}) + "data" + words({0, 0, frame}); };
        return riffChunk("LIST", "adtl" + riffChunk("labl", words({9}) + "Ruhe" + '\0') +
                                     riffChunk("labl", words({7}) + "Удар" + '\0') +
                                     riffChunk("ltxt", words({9, 6000}) + "rgn " + words({0, 0}))) +
               riffChunk("cue ", words({2}) + point(7, 12'000) + point(9, 36'000));
    }

    void writeRichInput() {
        const QByteArray info = "INFO" + riffChunk("INAM", QByteArray("扉の音") + '\0') +
                                riffChunk("IART", QByteArray("Ægir") + '\0') + riffChunk("IMED", "caf\xE9");
        const QByteArray ixml = "<BWFXML><SCENE>7 & 8</SCENE><TRACK_LIST><TRACK_COUNT>6</TRACK_COUNT></TRACK_LIST>"
                                "<BEXT><BWF_TIME_REFERENCE_LOW>172800000</BWF_TIME_REFERENCE_LOW></BEXT></BWFXML>";
        writeBytes(rig_ / "in.wav",
                   withChunks(plain_, bext(), riffChunk("iXML", ixml) + riffChunk("LIST", info) + markers()));
    }

    RenderJob shortJob(const std::string& output = "out.wav") {
        RenderJob job = rig_.job({}, output);
        job.tailSeconds = 0.5;
        return job;
    }

    /// As libsndfile reads them.
    static QString markersIn(const Path& path) {
        SF_INFO info{};
        SNDFILE* file = sf_open(path.c_str(), SFM_READ, &info);
        SF_CUES cues{};
        sf_command(file, SFC_GET_CUE, &cues, sizeof cues);
        sf_close(file);
        QString text;
        for (const SF_CUE_POINT& point : std::span(cues.cue_points, cues.cue_count))
            text += QString("%1 %2;").arg(point.sample_offset).arg(point.name);
        return text;
    }

    static QString probed(const Path& path) {
        return runTool("ffprobe", {"-v", "error", "-show_entries", "format_tags:stream_tags:stream=codec_name", path})
            .toLower();
    }

    Rendering rig_;
    QByteArray plain_;

private slots:
    void initTestCase() {
        writeSound(rig_ / "in.wav", tones({440}, rate, rate).view(), SF_FORMAT_WAV | SF_FORMAT_PCM_16);
        plain_ = readBytes(rig_ / "in.wav");
    }

    void aWavKeepsAllThatIsStillTrue() {
        writeRichInput();
        const QString said = rig_.warningsOf(shortJob());
        QCOMPARE(said.count('\n'), 1);
        VERIFY_CONTAINS(said, ": loudness values, the track list.");
        const QByteArray out = readBytes(rig_ / "out.wav");
        QCOMPARE(chunkBody(out, "bext"), bext().mid(8, 609).replace(346, 1, "\1").replace(412, 2, QByteArray(2, '\0')) +
                                             "A=PCM,F=48000,W=32,M=stereo,T=Spectrail\r\n");
        QCOMPARE(chunkBody(out, "iXML").trimmed(),
                 "<BWFXML><SCENE>7 &amp; 8</SCENE><BEXT><BWF_TIME_REFERENCE_LOW>172800000"
                 "</BWF_TIME_REFERENCE_LOW></BEXT></BWFXML>");
        QCOMPARE(markersIn(rig_ / "out.wav"), "12000 Удар;36000 Ruhe;");
        QVERIFY(out.contains(words({2, 6000}) + "rgn "));
        QVERIFY(out.contains("caf\xE9"));
    }

    void tagsCrossBetweenFormats() {
        writeRichInput();
        RenderJob job = shortJob();
        for (const char* name : {"a.wav", "b.flac", "c.ogg", "d.opus", "e.mp3", "f.aiff", "g.wav"}) {
            job.output = rig_ / name;
            job.tailSeconds = 0;
            const QString said = rig_.warningsOf(job);
            QCOMPARE(said.contains("iXML, markers"), QString(name) == "b.flac");
            const QString tags = probed(job.output);
            for (const char* tag : {"time_reference=172800000\n", "title=扉の音\n", "artist=ægir\n"})
                VERIFY_CONTAINS(tags, tag);
            QCOMPARE(readSound(job.output).audio.frames(), rate);
            job.input = job.output;
        }
    }

    void aiffKeepsMarkers() {
        writeRichInput();
        VERIFY_CONTAINS(rig_.warningsOf(shortJob("a.aiff")), "the lengths and notes of markers");
        RenderJob job = shortJob();
        job.input = rig_ / "a.aiff";
        rig_.run(job);
        QCOMPARE(markersIn(job.output), "12000 Удар;36000 Ruhe;");
    }

    void picturesStayAndLoudnessGoes() {
        runTool("ffmpeg", {"-v", "error", "-f", "lavfi", "-i", "sine=d=0.2", "-f", "lavfi", "-i", "color=s=8x8:d=0.04",
                           "-c:v", "png", "-disposition:v", "attached_pic", "-metadata", "REPLAYGAIN_TRACK_GAIN=-3 dB",
                           "-metadata", "MOOD=calm", rig_ / "cover.flac"});
        RenderJob job = shortJob();
        job.input = rig_ / "cover.flac";
        for (const char* name : {"cover.mp3", "cover.wav", "cover.ogg", "again.flac"}) {
            job.output = rig_ / name;
            QCOMPARE(rig_.warningsOf(job).contains("loudness values"), QString(name) == "cover.mp3");
            job.input = job.output;
        }
        const QString tags = probed(job.output);
        VERIFY_CONTAINS(tags, "codec_name=png");
        VERIFY_CONTAINS(tags, "mood=calm");
        QVERIFY(!tags.contains("replaygain"));
    }

    void positionsFollowAReversal() {
        writeRichInput();
        RenderJob job = shortJob();
        job.reverse = true;
        rig_.run(job);
        QCOMPARE(markersIn(job.output), "36000 Удар;60000 Ruhe;");
        const QByteArray out = readBytes(job.output);
        QCOMPARE(wordAt(chunkBody(out, "bext"), 338), oneHour - 24'000);
        QVERIFY(chunkBody(out, "iXML").contains(">172776000<"));
    }

    void positionsFollowARegion() {
        writeRichInput();
        RenderJob job = shortJob();
        job.region = {0.5, 0.9};
        QCOMPARE(rig_.audioOf(job).frames(), framesIn(0.9));
        QCOMPARE(markersIn(job.output), "12000 Ruhe;");
        QCOMPARE(wordAt(chunkBody(readBytes(job.output), "bext"), 338), oneHour + 24'000);
    }

    void positionsFollowALoop() {
        writeRichInput();
        RenderJob job = shortJob();
        job.loopSeconds = 0.4;
        rig_.run(job);
        QCOMPARE(markersIn(job.output), "12000 Удар;16800 Ruhe;");
        QVERIFY(readBytes(job.output).contains(words({2, 2400}) + "rgn "));
        job.preset = presetWith("freeze=on");
        VERIFY_CONTAINS(rig_.warningsOf(job), "markers of an input that the loop does not hold");
        QCOMPARE(markersIn(job.output), "");
    }

    void noMetadataWritesNone() {
        writeRichInput();
        RenderJob job = shortJob();
        job.metadata = false;
        QCOMPARE(rig_.warningsOf(job), "");
        VERIFY_BETWEEN(readBytes(job.output).size() - 8 * framesIn(1.5), 44, 100);
        VERIFY_THROWS(readAnyPreset(job.output), "holds no preset");
    }

    void damageNeverCostsTheSound_data() {
        QTest::addColumn<QByteArray>("before");
        QTest::addColumn<QByteArray>("after");
        const auto row = [](const char* name, const QByteArray& before, const QByteArray& after = {}) {
            QTest::newRow(name) << before << after;
        };
        row("short bext", riffChunk("bext", "metadata"));
        row("bext longer than the file", "bext" + words({0x7000'0000}) + "some metadata here");
        row("bext longer than it is", "bext" + words({700}) + QByteArray(602, '\0'));
        row("missing cue points", riffChunk("cue ", words({0xFFFF'FFFF})));
        row("missing loops", riffChunk("smpl", words({0, 0, 0, 60, 0, 0, 0, 0x7FFF'FFFF, 0})));
        row("INFO past its list", riffChunk("LIST", "INFOINAM" + words({0xFFFF'FFF0}) + "ab"));
        row("cut iXML", riffChunk("iXML", "<BWFXML><NOTE>"));
        row("huge iXML", riffChunk("iXML", "<BWFXML>" + QByteArray(17'000'000, ' ') + "</BWFXML>"));
        row("no ID3", riffChunk("id3 ", "nothing of the kind"));
        row("cut list after the sound", {}, "LIST" + words({90'000}) + QByteArray(8000, 'x'));
    }

    void damageNeverCostsTheSound() {
        QFETCH(QByteArray, before);
        QFETCH(QByteArray, after);
        writeBytes(rig_ / "in.wav", plain_);
        const StereoBuffer expected = rig_.audioOf(shortJob());
        writeBytes(rig_ / "in.wav", withChunks(plain_, before, after));
        VERIFY_CONTAINS(rig_.warningsOf(shortJob()), "damaged or oversized metadata");
        QVERIFY(identical(readSound(rig_ / "out.wav").audio.view(), expected.view()));
    }

    void aFlacWithDamagedTagsKeepsItsSound() {
        writeBytes(rig_ / "in.wav", plain_);
        const StereoBuffer expected = rig_.audioOf(shortJob());
        RenderJob job = shortJob();
        job.input = rig_ / "bad.flac";
        runTool("flac", {"--silent", "-o", job.input, rig_ / "in.wav"});
        writeBytes(job.input, readBytes(job.input).replace(43, 3, "\x7F\xFF\xFF")); // the second block's length
        VERIFY_CONTAINS(rig_.warningsOf(job), "damaged or oversized metadata");
        QVERIFY(identical(readSound(job.output).audio.view(), expected.view()));
    }

    void aDiskThatFillsWithTheTagsLeavesNoFile() {
        writeRichInput();
        rig_.run(shortJob("whole.flac"));
        const FileSizeLimit full(std::filesystem::file_size(rig_ / "whole.flac") - 10);
        VERIFY_THROWS(rig_.run(shortJob("cut.flac")), "File too large");
        QVERIFY(!std::filesystem::exists(rig_ / "cut.flac"));
    }

    void aRenderHoldsItsPresetAndRepeatsByteForByte() {
        writeRichInput();
        for (const char* name : {"p.wav", "p.flac"}) {
            RenderJob job = shortJob(name);
            job.preset = presetWith("size=512 seed=-77 decay=1234.5678 decay-curve=200:2,4k:0.5");
            while (job.preset.voices.size() < 200) // more than libsndfile's header could hold
                addVoice(job.preset, job.preset.voices[0]);
            for (Voice& voice : std::span(job.preset.voices).subspan(1))
                voice.muted = true;
            job.automation = {parseAutomation("pitch=0.1:0,0.3:7")};
            QCOMPARE(rig_.audioOf(job).frames(), framesIn(1.5));
            const QByteArray first = readBytes(job.output);
            std::vector<std::string> warnings;
            const Performance found = readEmbeddedPerformance(job.output, warnings);
            QVERIFY(found.preset == job.preset && found.sequence.curves == job.automation && warnings.empty());
            job.preset = found.preset;
            rig_.run(job);
            QVERIFY(readBytes(job.output) == first);
            VERIFY_CONTAINS(readAnyPreset(job.output).warnings.at(0).c_str(), "was made with automation");
        }
    }

    void aTakeHoldsItsPresetBeforeItIsClosed() {
        const Preset preset = presetWith("seed=5");
        for (const char* name : {"take.wav", "take.flac"}) {
            TakeFile take(rig_ / name, AudioFormat(name, {}), rate, {}, false, metadataOf({preset}));
            take.write(tones({440}, rate, rate).view());
            QVERIFY(readAnyPreset(rig_ / name).preset == preset);
            take.finish();
            VERIFY_BELOW(errorDb(readSound(rig_ / name).audio.view(), tones({440}, rate, rate).view()), -120);
        }
    }

    void theFirstVersionOfTheEmbeddedPresetOpens() {
        for (const char* name : {"render-v1.wav", "render-v1.flac"}) {
            std::vector<std::string> warnings;
            const Performance found =
                readEmbeddedPerformance(Path(SPECTRAIL_SOURCE) / "tests/samples" / name, warnings);
            QVERIFY(found.preset.voices == presetWith("decay=3s seed=42").voices);
            QCOMPARE(automationText(found.sequence.curves.at(0)), "pitch=2:0,4:12");
        }
        QByteArray newer = readBytes(SPECTRAIL_SOURCE "/tests/samples/render-v1.wav");
        writeBytes(rig_ / "newer.wav", newer.replace(R"("version":1})", R"("version":9})"));
        VERIFY_THROWS(readAnyPreset(rig_ / "newer.wav"), "A newer version");
    }
};

SPECTRAIL_TEST(MetadataTest)

} // namespace spectrail::test

#include "MetadataTest.moc"
