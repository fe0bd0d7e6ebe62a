#include "tests/support/Channels.h"
#include "tests/support/Checks.h"
#include "tests/support/Rendering.h"
#include "tests/support/Riff.h"
#include "tests/support/Rig.h"
#include "tests/support/Signals.h"

#include <QByteArray>
#include <QByteArrayList>
#include <QObject>
#include <QString>
#include <QTest>
#include <QXmlStreamReader>

#include <string>
#include <utility>

namespace spectrail::test {

class MetadataTextTest : public QObject {
    Q_OBJECT

    static constexpr const char* windowsText = "it\x92s \x96 \x80"
                                               "5";
    static constexpr const char* sameText = "it’s – €5";

    static QByteArray id3Chunk(const QByteArray& body, const char* id = "TIT2") {
        const auto length = [](qsizetype bytes) { return QByteArray(3, '\0') + static_cast<char>(bytes); };
        const QByteArray frame = id + length(body.size()) + QByteArray(2, '\0') + body;
        return riffChunk("id3 ", QByteArray("ID3\3\0\0", 6) + length(frame.size()) + frame);
    }

    QString renderWith(const QByteArray& chunks, const std::string& output = "out.wav") {
        writeBytes(rig_ / "in.wav", wavOf(noiseChannels(2, 1000), 3, chunks));
        RenderJob job = rig_.job({}, output);
        job.tailSeconds = 0;
        return rig_.warningsOf(job);
    }

    QByteArray chunkOfOutput(const char* id) { return chunkBody(readBytes(rig_ / "out.wav"), id); }

    /// "NAME=text;" for each element with text, as Qt's parser reads the output's.
    QString ixmlFields() {
        QXmlStreamReader xml(chunkOfOutput("iXML"));
        QString fields;
        for (QString name; !xml.atEnd();)
            if (xml.readNext() == QXmlStreamReader::StartElement)
                name = xml.name().toString();
            else if (xml.isCharacters() && !xml.isWhitespace())
                fields += name + "=" + xml.text().toString() + ";";
        return xml.hasError() ? xml.errorString() : fields;
    }

    Rendering rig_;

    static QByteArray withZeros(QByteArray text) { return text.replace('|', '\0'); }

    QString renderFile(const std::string& input, const std::string& output) {
        RenderJob job = rig_.job({}, output);
        job.input = rig_ / input;
        job.tailSeconds = 0;
        return rig_.warningsOf(job);
    }

private slots:
    void cafGetsApplesNamesForItsTags() {
        for (const auto& [date, entry] :
             {std::pair{"1999", "|year|1999|"}, {"1999-05-17", "|recorded date|1999-05-17|"}}) {
            renderWith(riffChunk("LIST",
                                 "INFO" + riffChunk("ICMT", "wet") + riffChunk("ICRD", date) + riffChunk("ITRK", "7")) +
                           id3Chunk(withZeros("|96"), "TBPM"),
                       "out.caf");
            for (const char* wanted : {"|comments|wet|", "|track number|7|", "tempo|96|", entry})
                QVERIFY2(readBytes(rig_ / "out.caf").contains(withZeros(wanted)), wanted);
        }
    }

    void cafKeepsTheNamesThatItsTagsCameWith() {
        const QByteArrayList kept{"comments|wet|", "year|1999|",        "recorded date|2001-02-03|",
                                  "ISRC|X1|",      "key signature|Am|", "My Key|v|"};
        const QByteArray body = withZeros("|||\7" + kept.join() + "approximate duration in seconds|9|");
        writeSound(rig_ / "in.caf", StereoBuffer(100).view(), SF_FORMAT_CAF | SF_FORMAT_FLOAT);
        writeBytes(rig_ / "in.caf",
                   readBytes(rig_ / "in.caf") + withZeros("info|||||||") + static_cast<char>(body.size()) + body);
        QCOMPARE(renderFile("in.caf", "out.caf"), "");
        const QByteArray written = readBytes(rig_ / "out.caf");
        for (const QByteArray& entry : kept)
            QVERIFY2(written.contains(withZeros(entry)), entry);
        QVERIFY(!written.contains("approximate duration"));
        renderFile("in.caf", "out.flac");
        for (const char* tag : {"COMMENT=wet", "DATE=1999", "INITIALKEY=Am"})
            QVERIFY2(readBytes(rig_ / "out.flac").contains(tag), tag);
    }

    void theSummaryOfW64IsReadAndItsOtherChunksAreNoDamage() {
        const auto chunk = [](const char* guid, const QByteArray& body) {
            return QByteArray::fromHex(guid) + words({static_cast<quint32>(24 + body.size()), 0}) + body +
                   QByteArray(-body.size() & 7, '\0');
        };
        const QByteArray summary =
            chunk("bc945f925a52d21186dc00c04f8edb8a",
                  words({2}) + riffChunk("INAM", withZeros("T|\xFC|r|||")) + riffChunk("IART", withZeros("M|e|||")));
        const QByteArray markers = chunk("5662f7ab2d39d21186c700c04f8edb8a", words({0}));
        writeSound(rig_ / "bare.w64", noiseBurst(1000, 1000).view(), SF_FORMAT_W64 | SF_FORMAT_FLOAT);
        const QByteArray bare = readBytes(rig_ / "bare.w64");
        for (const qsizetype at : {bare.indexOf("data"), bare.size()}) {
            writeBytes(rig_ / "in.w64", QByteArray(bare).insert(at, markers + summary));
            const QString said = renderFile("in.w64", "out.flac");
            QVERIFY2(!said.contains("damage") && said.contains("markers") && said.count('\n') == 1, qPrintable(said));
            const QByteArray written = readBytes(rig_ / "out.flac");
            QVERIFY(written.contains("TITLE=Tür") && written.contains("ARTIST=Me"));
            QCOMPARE(readSound(rig_ / "out.flac").audio.frames(), 1000);
        }
    }

    void bytesThatAreNotUtf8AreWindows1252() {
        for (const QByteArray& chunk :
             {riffChunk("LIST", "INFO" + riffChunk("INAM", windowsText)), id3Chunk(QByteArray(1, '\0') + windowsText),
              id3Chunk(QByteArray(1, '\0') + sameText), id3Chunk(QByteArray("\3") + windowsText)})
            for (const char* name : {"a.flac", "a.caf", "a.mp3"}) {
                renderWith(chunk, name);
                QCOMPARE(probe(rig_ / name, "format_tags=title"), sameText);
            }
        renderWith(riffChunk("bext", QByteArray(windowsText).leftJustified(602, '\0')), "a.ogg");
        QCOMPARE(probe(rig_ / "a.ogg", "stream_tags=comment:stream_tags=description"), sameText);
    }

    void soAreTagsThatClaimToBeUtf8() {
        renderWith({});
        for (const char* name : {"bad.flac", "bad.ogg", "bad.opus", "bad.mp3", "bad.m4a"}) {
            runTool("ffmpeg", {"-v", "error", "-i", rig_ / "in.wav", "-metadata", std::string("title=") + windowsText,
                               rig_ / name});
            RenderJob job = rig_.job({}, "good.flac");
            job.input = rig_ / name;
            rig_.run(job);
            QCOMPARE(probe(job.output, "format_tags=title"), sameText);
        }
    }

    void aWavKeepsItsId3Tags() {
        QCOMPARE(renderWith(riffChunk("LIST", "INFO" + riffChunk("INAM", "?? door")) + id3Chunk("\3木の door")), "");
        QVERIFY(chunkOfOutput("id3 ").contains("木の door"));
        renderWith(id3Chunk(QByteArray("\0Door", 5)));
        QVERIFY(chunkOfOutput("id3 ").contains("Door") && chunkOfOutput("LIST").contains("Door"));
        renderWith(id3Chunk(QByteArray("\0CatID\0DOORWood", 15), "TXXX"));
        QVERIFY(chunkOfOutput("id3 ").contains(QByteArray("CatID\0DOORWood", 14)));
        renderWith(id3Chunk(QByteArray("\0deu\0Knarrt", 11), "COMM"));
        QVERIFY(chunkOfOutput("id3 ").contains(QByteArray("deu\0Knarrt", 10)));
    }

    void roomThatIsKeptForIxmlIsNoDamage() {
        QCOMPARE(renderWith(riffChunk("iXML", QByteArray(64, '\0'))), "");
        VERIFY_CONTAINS(renderWith(riffChunk("iXML", "<BWF")), "damaged");
    }

    void aPadByteMayHaveAnyValueOrBeMissing() {
        for (const QByteArray& pad : {QByteArray(), QByteArray("\1"), QByteArray("I"), QByteArray("\xFF")}) {
            const QByteArray odd = "IENG" + words({3}) + "Ann" + pad;
            QCOMPARE(renderWith("JUNK" + words({1}) + "x" + pad +
                                riffChunk("LIST", "INFO" + odd + riffChunk("INAM", "Alarm") + odd)),
                     "");
            QCOMPARE(probe(rig_ / "out.wav", "format_tags=title"), "Alarm");
        }
    }

    void aMissingPadByteCostsNoChunkWhoseLengthIsALetter() {
        const QByteArray loop = words({0, 0, 0, 60, 0, 0, 0, 1, 0, 0, 0, 10, 99, 0, 0}); // 60 bytes, which is "<"
        renderWith("JUNK" + words({1}) + "x" + riffChunk("smpl", loop));
        QCOMPARE(chunkOfOutput("smpl").mid(44, 8), words({10, 99}));

        const QByteArray last = "JUNK" + words({1}) + "x" + riffChunk("smpl", loop) + '\0'; // so the file is even
        writeBytes(rig_ / "in.wav", withChunks(wavOf(noiseChannels(2, 1000), 3), {}, last));
        rig_.run(rig_.job({}));
        QCOMPARE(chunkOfOutput("smpl").mid(44, 8), words({10, 99}));
    }

    void whatItunesNotesInCommentsGoesStale() {
        for (const QByteArray name : {"iTunSMPB", "iTunNORM", "Mine"}) {
            renderWith(id3Chunk(QByteArray("\0eng", 4) + name + '\0' + "00000210", "COMM"));
            QCOMPARE(readBytes(rig_ / "out.wav").contains("00000210"), name == "Mine");
        }
    }

    void anAiffKeepsEachAnnotation() {
        renderWith({}, "a.aiff");
        QByteArray aiff = readBytes(rig_ / "a.aiff") + QByteArray("ANNO\0\0\0\4RainANNO\0\0\0\4Wind", 24);
        writeBytes(rig_ / "a.aiff", aiff.replace(4, 4, words({qbswap(static_cast<quint32>(aiff.size() - 8))})));
        RenderJob job = rig_.job({}, "a.flac");
        job.input = rig_ / "a.aiff";
        rig_.run(job);
        QCOMPARE(probe(job.output, "format_tags=comment"), "Rain;Wind");
    }

    void ixmlIsEditedAsXml_data() {
        QTest::addColumn<QByteArray>("ixml");
        QTest::addColumn<QString>("fields");
        const auto row = [](const char* name, const QByteArray& ixml, const QString& fields) {
            QTest::newRow(name) << ixml << fields;
        };
        row("CDATA",
            "<BWFXML><NOTE><![CDATA[<TRACK_LIST> & more]]></NOTE><TAKE>2</TAKE><TRACK_LIST>1</TRACK_LIST></BWFXML>",
            "NOTE=<TRACK_LIST> & more;TAKE=2;");
        row("comment", "<BWFXML><!-- <FILE_UID> --><TAKE>2</TAKE><FILE_UID kind='a'>7</FILE_UID ><LOUDNESS/></BWFXML>",
            "TAKE=2;");
        row("stray markup", "<BWFXML><NOTE>7 & 8 < 9 &amp; 10</NOTE></BWFXML>junk", "NOTE=7 & 8 < 9 & 10;");
        row("rest of a longer document", "<BWFXML><TAKE>2</TAKE></BWFXML>ACK></TRACK_LIST></BWFXML>", "TAKE=2;");
        row("name that begins like the root", "<BWFXML><BWFXML_ID>1</BWFXML_ID><TAKE>2</TAKE></BWFXML >junk",
            "BWFXML_ID=1;TAKE=2;");
        row("nested ids", "<BWFXML><FILE_UID><FILE_UID>7</FILE_UID></FILE_UID><TAKE>2</TAKE></BWFXML>", "TAKE=2;");
        row("two encodings",
            QByteArray("<?xml version='1.0' encoding='ISO-8859-1'?><BWFXML><NOTE>") + windowsText +
                "</NOTE><TAKE>é</TAKE></BWFXML>",
            QString("NOTE=%1;TAKE=é;").arg(sameText));
        row("UTF-16", QByteArray(reinterpret_cast<const char*>(u"\uFEFF<BWFXML><NOTE>é</NOTE></BWFXML>"), 64),
            "NOTE=é;");
    }

    void ixmlIsEditedAsXml() {
        QFETCH(QByteArray, ixml);
        QFETCH(QString, fields);
        QVERIFY(!renderWith(riffChunk("iXML", ixml)).contains("damaged"));
        QCOMPARE(ixmlFields(), fields);
    }

    void ixmlThatCannotBeWrittenAsXmlIsDamage() {
        const QByteArray deep = QByteArray("<LOUDNESS>").repeated(90'000) + QByteArray("</LOUDNESS>").repeated(90'000);
        for (const QByteArray& body : QByteArrayList{"<NOTE>&#1;</NOTE>", "<NOTE a='&#xD800;'/>", "<A></B>", deep,
                                                     "<NOTE>&#xFFFF;</NOTE>", "<NOTE a='1' a='2'/>"})
            VERIFY_CONTAINS(renderWith(riffChunk("iXML", "<BWFXML>" + body + "</BWFXML>")), "damaged");
    }

    void ixmlFullOfUnfinishedTagsIsDamage() {
        const QByteArray ixml = "<BWFXML>" + QByteArray("</BWFXML").repeated(1'500'000);
        VERIFY_CONTAINS(renderWith(riffChunk("iXML", ixml)), "damaged");
    }

    void aRenderIsANewFile() {
        QByteArray bext(602, '\0');
        bext.replace(288, 9, "UNIQUE-77").replace(348, 9, "UNIQUE-78");
        const QByteArray chunks =
            riffChunk("bext", bext + "A=PCM,T=Recorder") +
            riffChunk("iXML", "<BWFXML><FILE_UID>UNIQUE-79</FILE_UID><BEXT><BWF_UMID>UNIQUE-78</BWF_UMID>"
                              "<BWF_CODING_HISTORY>T=A&amp;B</BWF_CODING_HISTORY></BEXT></BWFXML>");
        QCOMPARE(renderWith(chunks), "");
        QVERIFY(!readBytes(rig_ / "out.wav").contains("UNIQUE"));
        QCOMPARE(chunkOfOutput("bext").mid(602), "A=PCM,T=Recorder\r\nA=PCM,F=48000,W=32,M=stereo,T=Spectrail\r\n");
        QCOMPARE(ixmlFields(), "BWF_CODING_HISTORY=T=A&B\nA=PCM,F=48000,W=32,M=stereo,T=Spectrail\n;");
        renderWith(chunks, "out.flac");
        QVERIFY(!readBytes(rig_ / "out.flac").contains("UNIQUE") && !readBytes(rig_ / "out.flac").contains("UMID"));
    }
};

SPECTRAIL_TEST(MetadataTextTest)

} // namespace spectrail::test

#include "MetadataTextTest.moc"
