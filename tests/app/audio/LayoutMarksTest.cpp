#include "app/audio/files/AudioReader.h"
#include "tests/support/Channels.h"
#include "tests/support/Checks.h"
#include "tests/support/Rendering.h"
#include "tests/support/Riff.h"
#include "tests/support/Rig.h"
#include "tests/support/Signals.h"

#include <QByteArray>
#include <QList>
#include <QObject>
#include <QString>
#include <QStringList>
#include <QTest>

#include <array>
#include <cmath>
#include <utility>

namespace spectrail::test {

class LayoutMarksTest : public QObject {
    Q_OBJECT

    /// A source on the left, with W and Y at those places.
    static Channels leftSource(int count, int w, int y, float wGain = 1) {
        Channels channels(count, Floats(2000));
        channels[y] = noiseChannels(1, 2000)[0];
        channels[w] = tableOf(2000, [&](int at) { return wGain * channels[y][at]; });
        return channels;
    }

    static QByteArray description(const QByteArray& text) { return riffChunk("bext", text.leftJustified(602, '\0')); }

    /// From the file's first sample, as the player hears it.
    static std::array<double, 2> gainsIn(const Path& path) {
        StereoBuffer heard(1);
        AudioReader(path).read(heard.view());
        const float source = noiseChannels(1, 2000)[0][0];
        return {heard.view().left[0] / source, heard.view().right[0] / source};
    }

    /// With --layout same, against the row's `mask` and `order`.
    void verifyOrder(const char* name, const Channels& input) {
        QFETCH(quint32, mask);
        QFETCH(QList<int>, order);
        RenderJob job = rig_.job(presetWith("dry-level=0 wet-level=off"));
        job.input = rig_ / name;
        job.layout = "same";
        job.tailSeconds = 0;
        rig_.run(job);
        QCOMPARE(wordAt(chunkBody(readBytes(job.output), "fmt "), 20), mask);
        const Channels output = readChannels(job.output);
        for (int channel = 0; channel < order.size(); ++channel)
            QVERIFY(output.at(channel) == input[order[channel]]);
    }

    Rendering rig_;

private slots:
    void ambisonicsAreHeardByTwoCardioids_data() {
        QTest::addColumn<QByteArray>("bytes");
        const auto row = [](const char* name, const QByteArray& bytes) { QTest::newRow(name) << bytes; };
        const Channels ambix = leftSource(4, 0, 1);
        const Channels fuma = leftSource(4, 0, 2, std::sqrt(0.5F));
        row("functions.wav",
            wavOf(ambix, 0x33, trackListChunk("FUNCTION", {"ACN0-FOA", "ACN1-FOA", "ACN2-FOA", "ACN3-FOA"})));
        row("letters.wav", wavOf(ambix, 0, trackListChunk("NAME", {"W", "Y", "Z", "X"})));
        row("older letters.wav", wavOf(fuma, 0, trackListChunk("NAME", {"Amb W", "Amb X", "Amb Y", "Amb Z"})));
        row("soundfield.wav",
            wavOf(fuma, 0,
                  trackListChunk("FUNCTION", {"W-SOUNDFIELD", "X-SOUNDFIELD", "Y-SOUNDFIELD", "Z-SOUNDFIELD"})));
        row("beside a mix.wav", wavOf(leftSource(6, 2, 3), 0, trackListChunk("NAME", {"L", "R", "W", "Y", "Z", "X"})));
        row("guid.wav", wavOf(fuma, 0, {}, "2107d3118644c8c1ca000000"));
        row("horizontal.wav", wavOf(leftSource(3, 0, 2, std::sqrt(0.5F)), 0, {}, "2107d3118644c8c1ca000000"));
        row("recorder.wav", wavOf(ambix, 0, description("zTRK1=W\r\nzTRK2=Y\r\nzTRK3=Z\r\nzTRK4=X\r\n")));
        row("described.wav", wavOf(fuma, 0, description("Rec Mode=FuMa")));
        row("Rain_AmbiX.wav", wavOf(leftSource(9, 0, 1), 0));
    }

    void ambisonicsAreHeardByTwoCardioids() {
        QFETCH(QByteArray, bytes);
        const Path path = rig_ / QTest::currentDataTag();
        writeBytes(path, bytes);
        VERIFY_NEAR(gainsIn(path)[0], 1, 1e-5);
        VERIFY_NEAR(gainsIn(path)[1], 0, 1e-5);
        VERIFY_CONTAINS(AudioReader(path).notices().at(0).c_str(), "-order ");
    }

    void ourOwnFilesAreRecognised() {
        writeBytes(rig_ / "in.wav", wavOf(leftSource(4, 0, 2, std::sqrt(0.5F)), 0));
        for (const auto& [name, layout] :
             {std::pair{"a.wav", "ambix1"}, {"a.caf", "ambix1"}, {"a.aiff", "ambix1"}, {"b.wav", "same"}}) {
            RenderJob job = rig_.job(presetWith("dry-level=0 wet-level=off"), name);
            job.channels.layout = "fuma";
            job.layout = layout;
            job.metadata = false;
            QCOMPARE(rig_.warningsOf(job), "");
            VERIFY_NEAR(gainsIn(job.output)[0], 1, 1e-5);
            VERIFY_NEAR(gainsIn(job.output)[1], 0, 1e-5);
            QCOMPARE(AudioReader(job.output).layout().description(),
                     *name == 'a' ? "first-order AmbiX" : "first-order FuMa");
        }
    }

    void opusSaysSoByItsMappingFamily() {
        writeBytes(rig_ / "in.wav", wavOf(leftSource(4, 0, 1), 0));
        runTool("ffmpeg", {"-v", "error", "-i", rig_ / "in.wav", "-mapping_family", "2", rig_ / "field.opus"});
        QCOMPARE(AudioReader(rig_ / "field.opus").layout().description(), "first-order AmbiX");
    }

    void opusWithoutAMappingNamesNoSpeakers() {
        writeBytes(rig_ / "in.wav", wavOf(leftSource(4, 0, 1), 0));
        for (const char* name : {"field_ambix.opus", "field_ambix.mka"}) {
            runTool("ffmpeg",
                    {"-v", "error", "-i", rig_ / "in.wav", "-c:a", "libopus", "-mapping_family", "255", rig_ / name});
            QCOMPARE(AudioReader(rig_ / name).layout().description(), "first-order AmbiX");
        }
        writeBytes(rig_ / "in.wav", wavOf(leftSource(6, 0, 1), 0));
        runTool("ffmpeg", {"-v", "error", "-i", rig_ / "in.wav", "-mapping_family", "255", rig_ / "six.opus"});
        QCOMPARE(AudioReader(rig_ / "six.opus").layout().channelOf(speaker::FrontRight), 1); // Ogg's order has it at 2
    }

    void aMaskOutweighsWordsWithAWarning() {
        writeBytes(rig_ / "in.wav", wavOf(leftSource(4, 0, 1), 0x33, description("AmbiX")));
        QCOMPARE(AudioReader(rig_ / "in.wav").layout().description(), "quad");
        RenderJob job = rig_.job({});
        VERIFY_CONTAINS(rig_.warningsOf(job),
                        "is marked as speakers, but its name or description says first-order AmbiX");
        job.channels.layout = "quad";
        QVERIFY(!rig_.warningsOf(job).contains("marked as"));
    }

    void namesOfSpeakersGiveTheOrder_data() {
        QTest::addColumn<quint32>("mask");
        QTest::addColumn<QList<int>>("order"); // the input's channels, as a WAV file has them
        QTest::newRow("L C R S") << 0x107U << QList{0, 2, 1, 3};
        QTest::newRow("L R C LFE Ls Rs Sl Sr") << 0x63FU << QList{0, 1, 2, 3, 4, 5, 6, 7};
        QTest::newRow("L R C LFE Ls Rs Lrs Rrs") << 0x63FU << QList{0, 1, 2, 3, 6, 7, 4, 5};
        QTest::newRow("L C R Lss Rss Lsr Rsr LFE Lts Rts") << 0x563FU << QList{0, 2, 1, 7, 5, 6, 3, 4, 8, 9};
        QTest::newRow("L C R Lss Rss Lsr Rsr LFE Ltf Rtf Ltr Rtr")
            << 0x2D63FU << QList{0, 2, 1, 7, 5, 6, 3, 4, 8, 9, 10, 11};
    }

    void namesOfSpeakersGiveTheOrder() {
        const QStringList names = QString(QTest::currentDataTag()).split(' ');
        const Channels input = noiseChannels(static_cast<int>(names.size()), 100);
        writeBytes(rig_ / "in.wav", wavOf(input, 0, trackListChunk("NAME", names)));
        verifyOrder("in.wav", input);
    }

    void aRecordersTracksAreNotTakenForSpeakersInSilence() {
        writeBytes(rig_ / "in.wav",
                   wavOf(noiseChannels(4, 100), 0, trackListChunk("NAME", {"Mix", "Boom", "Lav 1", "Lav 2"})));
        RenderJob job = rig_.job({});
        job.layout = "same";
        VERIFY_CONTAINS(rig_.warningsOf(job), "not named as speakers, but were taken for those of quad");
    }

    void namesGiveTheOrderOfFilm() {
        const Channels film = noiseChannels(6, 100);
        writeBytes(
            rig_ / "in.wav",
            wavOf(film, 0, trackListChunk("FUNCTION", {"L-5.1", "C-5.1", "R-5.1", "Ls-5.1", "Rs-5.1", "LFE-5.1"})));
        RenderJob job = rig_.job(presetWith("dry-level=0 wet-level=off"));
        job.layout = "5.1";
        job.tailSeconds = 0;
        rig_.run(job);
        QVERIFY(readChannels(job.output) == (Channels{film[0], film[2], film[1], film[5], film[3], film[4]}));
    }

    void applesTagsGiveTheOrder_data() {
        QTest::addColumn<quint32>("tag");
        QTest::addColumn<quint32>("mask");
        QTest::addColumn<QList<int>>("order"); // the input's channels, as a WAV file has them
        QTest::newRow("2.1") << 133U << 0xBU << QList{0, 1, 2};
        QTest::newRow("4.0") << 115U << 0x107U << QList{0, 1, 2, 3};
        QTest::newRow("film") << 123U << 0x3FU << QList{0, 2, 1, 5, 3, 4};
        QTest::newRow("SDDS") << 127U << 0xFFU << QList{3, 4, 0, 7, 5, 6, 1, 2};
        QTest::newRow("Atmos") << 192U << 0x2D63FU << QList{0, 1, 2, 3, 6, 7, 4, 5, 8, 9, 10, 11};
    }

    /// In an AIFF file whose layout comes first, as ffmpeg writes it.
    void applesTagsGiveTheOrder() {
        QFETCH(quint32, tag);
        QFETCH(QList<int>, order);
        const Channels input = noiseChannels(static_cast<int>(order.size()), 100);
        writeBytes(rig_ / "in.wav", wavOf(input, 0));
        runTool("ffmpeg", {"-v", "error", "-y", "-i", rig_ / "in.wav", "-c:a", "pcm_f32be", rig_ / "in.aiff"});
        QByteArray aiff = readBytes(rig_ / "in.aiff").replace("CHAN", "JUNK");
        aiff.insert(12, "CHAN" + words({qbswap(12U), qbswap(tag << 16 | static_cast<quint32>(order.size())), 0, 0}));
        writeBytes(rig_ / "in.aiff", aiff.replace(4, 4, words({qbswap(static_cast<quint32>(aiff.size() - 8))})));
        verifyOrder("in.aiff", input);
    }

    void whatIsUnmarkedIsAskedAbout() {
        writeBytes(rig_ / "in.wav", wavOf(noiseChannels(16, 100), 0));
        RenderJob job = rig_.job({});
        job.tailSeconds = 0;
        VERIFY_CONTAINS(rig_.warningsOf(job),
                        "has 16 channels, mixed down to stereo. --layout same keeps its channels, --input-layout");
        job.layout = "same";
        VERIFY_THROWS(rig_.run(job), "Say it with --input-layout");
        job.channels.layout = "7.1.4";
        VERIFY_THROWS(rig_.run(job), "has 16 channels, so its --input-layout cannot be 7.1.4");
        job.channels.layout = "ambix3";
        QCOMPARE(rig_.warningsOf(job), "");
    }

    void tracksArePickedByNumberOrName() {
        const Channels input = noiseChannels(5, 100);
        const QByteArray list =
            "<TRACK><INTERLEAVE_INDEX>5</INTERLEAVE_INDEX><NAME>Lav \xC9mile</NAME></TRACK>"
            "<TRACK><CHANNEL_INDEX>7</CHANNEL_INDEX><INTERLEAVE_INDEX>3</INTERLEAVE_INDEX><NAME>Boom</NAME></TRACK>"
            "<TRACK><INTERLEAVE_INDEX>4</INTERLEAVE_INDEX><NAME>Boom, left</NAME></TRACK>";
        writeBytes(rig_ / "in.wav",
                   wavOf(input, 0, riffChunk("iXML", "<BWFXML><TRACK_LIST>" + list + "</TRACK_LIST></BWFXML>")));
        RenderJob job = rig_.job(presetWith("dry-level=0 wet-level=off"));
        job.tailSeconds = 0;
        job.channels.tracks = {"lav émile", "2"};
        QVERIFY(!rig_.warningsOf(job).contains("mixed down"));
        QVERIFY(readChannels(job.output) == (Channels{input[4], input[1]}));
        job.channels.tracks = {"Boom"};
        rig_.run(job);
        QVERIFY(readChannels(job.output) == (Channels{input[2], input[2]}));
        job.channels.tracks = {"Boom", "left"};
        rig_.run(job);
        QVERIFY(readChannels(job.output) == (Channels{input[3], input[3]}));
        job.channels.tracks = {"6"};
        VERIFY_THROWS(rig_.run(job), "It has 1, 2, 3 (Boom), 4 (Boom, left), 5 (Lav Émile).");
    }
};

SPECTRAIL_TEST(LayoutMarksTest)

} // namespace spectrail::test

#include "LayoutMarksTest.moc"
