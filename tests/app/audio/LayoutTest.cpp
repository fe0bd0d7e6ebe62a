#include "app/audio/render/EmbeddedPreset.h"
#include "tests/support/Channels.h"
#include "tests/support/Checks.h"
#include "tests/support/Rendering.h"
#include "tests/support/Riff.h"
#include "tests/support/Rig.h"
#include "tests/support/Signals.h"

#include <QObject>
#include <QString>
#include <QTest>

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>
#include <string>
#include <utility>

namespace spectrail::test {

class LayoutTest : public QObject {
    Q_OBJECT

    static constexpr int lfe = 3;

    RenderJob jobIn(const std::string& layout, const Preset& preset, const std::string& output = "out.wav") {
        RenderJob job = rig_.job(preset, output);
        job.layout = layout;
        job.tailSeconds = 0;
        return job;
    }

    Channels channelsOf(const RenderJob& job) {
        rig_.run(job);
        return readChannels(job.output);
    }

    void writeMonoNoise(double seconds) { writeBytes(rig_ / "in.wav", wavOf(noiseChannels(1, framesIn(seconds)), 4)); }

    static double strongestCorrelation(const Channels& channels) {
        double strongest = 0;
        for (std::size_t first = 0; first < channels.size(); ++first)
            for (std::size_t second = 0; second < first; ++second)
                strongest = worstOf(strongest, std::abs(correlation(viewOf(channels[first], channels[second]))));
        return strongest;
    }

    Rendering rig_;

private slots:
    void speakersAreEqualUnrelatedAndTogetherAsLoudAsStereo_data() {
        QTest::addColumn<QString>("layout");
        QTest::addColumn<int>("voices");
        QTest::newRow("5.1") << "5.1" << 1;
        QTest::newRow("7.1.4") << "7.1.4" << 1;
        QTest::newRow("7.1.4, summed") << "7.1.4" << 3;
    }

    void speakersAreEqualUnrelatedAndTogetherAsLoudAsStereo() {
        QFETCH(QString, layout);
        QFETCH(int, voices);
        writeMonoNoise(2);
        Preset preset = tailWith("width=1");
        while (std::ssize(preset.voices) < voices)
            addVoice(preset, preset.voices[0]);
        const double stereoDb = levelDb(rig_.audioOf(jobIn("stereo", preset)).view());
        VERIFY_BETWEEN(stereoDb, -45, -15);
        Channels channels = channelsOf(jobIn(layout.toStdString(), preset));
        QCOMPARE(std::ssize(channels), layout == "5.1" ? 6 : 12);
        QCOMPARE(peakLevel(viewOf(channels[lfe])), 0.0);
        channels.erase(channels.begin() + lfe);
        for (const Floats& channel : channels)
            VERIFY_NEAR(levelDb(viewOf(channel)), stereoDb + 10 * std::log10(2.0 / channels.size()), 0.2);
        VERIFY_BELOW(strongestCorrelation(channels), 0.03);
    }

    void theCentreIsAsLoudAsTheOthersAtAnyWidth() {
        writeMonoNoise(1);
        for (const char* settings : {"width=0", "width=0.5", "width=2", "tail-level=off er-level=0"}) {
            const Channels channels = channelsOf(jobIn("5.1", tailWith(settings)));
            VERIFY_ABOVE(levelDb(viewOf(channels[2])), -50);
            VERIFY_NEAR(levelDb(viewOf(channels[2])), levelDb(viewOf(channels[0], channels[1])), 0.4);
        }
    }

    void ambisonicsAreADiffuseField() {
        writeMonoNoise(1.5);
        for (const char* settings : {"", "er-level=-12", "er-level=-12 er-pattern=boston"}) {
            const double stereoDb = levelDb(rig_.audioOf(jobIn("stereo", tailWith(settings))).view());
            const Channels channels = channelsOf(jobIn("ambix3", tailWith(settings)));
            QCOMPARE(std::ssize(channels), 16);
            for (int harmonic = 0; harmonic < 16; ++harmonic)
                VERIFY_NEAR(levelDb(viewOf(channels[harmonic])),
                            stereoDb - 10 * std::log10(2 * std::floor(std::sqrt(harmonic)) + 1), 0.4);
            VERIFY_BELOW(strongestCorrelation(channels), *settings == 0 ? 0.03 : 0.3);
        }
        QVERIFY(
            chunkBody(readBytes(rig_ / "out.wav"), "iXML").contains("<NAME>P</NAME><FUNCTION>ACN15-TOA</FUNCTION>"));
    }

    void eachSpeakerHasADenseFieldOfItsOwn() {
        writeMonoNoise(1.5);
        const Preset preset = tailWith("er-pattern=dense er-level=0 tail-level=off width=1");
        const double stereoDb = levelDb(rig_.audioOf(jobIn("stereo", preset)).view());
        Channels channels = channelsOf(jobIn("7.1.4", preset));
        channels.erase(channels.begin() + 3); // the LFE
        for (const Floats& channel : channels)
            VERIFY_NEAR(levelDb(viewOf(channel)), stereoDb + 10 * std::log10(2.0 / 11), 0.5);
        VERIFY_BELOW(strongestCorrelation(channels), 0.05);
    }

    void aRandomModulatorMovesAlikeInEverySpeaker() {
        writeMonoNoise(3);
        Preset preset = tailWith("decay=200 size=512");
        preset.voices[0].modulators = {{.source = Modulator::Source::Random, .depth = 12, .rateHz = 2}};
        preset.modulators = {
            {.source = Modulator::Source::Random, .target = Control::WetLevel, .depth = 6, .rateHz = 2}};
        addVoice(preset, preset.voices[0]);
        const StereoBuffer stereo = rig_.audioOf(jobIn("stereo", preset));
        const Channels quad = channelsOf(jobIn("quad", preset));
        for (int at = rate / 4; at < framesIn(3); at += rate / 4)
            VERIFY_NEAR(levelDb(viewOf(quad[2], quad[3]).slice(at, rate / 4)),
                        levelDb(stereo.view().slice(at, rate / 4)) - 3.01, 0.7);
    }

    void theDrySignalStaysInItsChannels() {
        const Channels input = noiseChannels(6, 20'000);
        for (const quint32 mask : {0x3F, 0x60F}) {
            writeBytes(rig_ / "in.wav", wavOf(input, mask));
            for (const char* layout : {"same", "5.1"}) {
                QCOMPARE(rig_.warningsOf(jobIn(layout, presetWith("dry-level=0 wet-level=off"))), "");
                QVERIFY(readChannels(rig_ / "out.wav") == input);
            }
        }
        RenderJob job = jobIn("same", {});
        job.automation = {parseAutomation("dry-level=0.2:0,0.2:-20")};
        const Floats low = channelsOf(job)[lfe];
        QCOMPARE(low[100], input[lfe][100]);
        VERIFY_NEAR(low[19'000] / input[lfe][19'000], 0.1, 1e-5);
    }

    void anotherLayoutsDrySignalGoesToTheFront() {
        const Floats sound = noiseChannels(1, 5000)[0];
        writeBytes(rig_ / "in.wav", wavOf({sound, Floats(5000)}, 3));
        const Preset dry = presetWith("dry-level=0 wet-level=off");
        Channels expected(6, Floats(5000));
        expected[0] = sound;
        QVERIFY(channelsOf(jobIn("5.1", dry)) == expected);

        // SN3D at 30 degrees to the left, from the table of Nachbar and others (2011).
        const double root3 = std::sqrt(3);
        const std::array<double, 16> gains{1,         0.5,
                                           0,         root3 / 2,
                                           0.75,      0,
                                           -0.5,      0,
                                           root3 / 4, std::sqrt(5.0 / 8),
                                           0,         -std::sqrt(3.0 / 32),
                                           0,         -std::sqrt(9.0 / 32),
                                           0,         0};
        const Channels field = channelsOf(jobIn("ambix3", dry));
        for (int harmonic = 0; harmonic < 16; ++harmonic)
            VERIFY_NEAR(field[harmonic][77] / sound[77], gains[harmonic], 1e-5);
    }

    void eachFormatNamesItsChannelsInItsOwnOrder() {
        Channels input;
        for (int channel = 0; channel < 8; ++channel) {
            const StereoBuffer tone = tones({channel == lfe ? 60.0 : 300.0 * (channel + 1)}, 16'384, 16'384);
            input.emplace_back(tone.view().left, tone.view().left + tone.frames());
        }
        for (const auto& [name, mask] : {std::pair{"5.1", 0x3F}, {"7.1", 0x63F}})
            for (const std::string extension : {".wav", ".flac", ".aiff", ".caf", ".ogg", ".opus"}) {
                writeBytes(rig_ / "in.wav", wavOf({input.begin(), input.begin() + (mask == 0x3F ? 6 : 8)}, mask));
                RenderJob job = jobIn(name, presetWith("dry-level=0 wet-level=off"), "named" + extension);
                rig_.run(job);
                QCOMPARE(probe(job.output, "stream=channel_layout"), name);
                runTool("ffmpeg", {"-v", "error", "-y", "-i", job.output, rig_ / "theirs.wav"});
                job.input = job.output;
                job.output = rig_ / "ours.wav";
                job.layout = "same";
                for (const Channels& found : {readChannels(rig_ / "theirs.wav"), channelsOf(job)})
                    for (std::size_t channel = 0; channel < found.size(); ++channel)
                        VERIFY_ABOVE(std::abs(correlation(viewOf(input[channel], found[channel]).first(16'000))), 0.9);
            }
    }

    void aFormatThatCannotHoldTheLayoutIsRefusedByName() {
        writeBytes(rig_ / "in.wav", wavOf(noiseChannels(12, 100), 0x2D63F));
        VERIFY_THROWS(checkOptions(jobIn("5.1", {}, "no.mp3")), "MP3 cannot hold the layout 5.1");
        VERIFY_THROWS(checkOptions(jobIn("ambix1", {}, "no.ogg")),
                      "Ogg Vorbis cannot hold the layout first-order AmbiX");
        VERIFY_THROWS(rig_.run(jobIn("same", {}, "no.flac")), "FLAC cannot hold the layout 7.1.4");
        QVERIFY(!std::filesystem::exists(rig_ / "no.flac"));
    }

    void monoStaysMonoWithAnOddNumberOfBytes() {
        writeBytes(rig_ / "in.wav", wavOf(noiseChannels(1, 1001), 4));
        for (const char* name : {"mono.wav", "mono.aiff", "mono.caf", "mono.w64"}) {
            RenderJob job = jobIn("same", {}, name);
            job.encoding = Encoding::Pcm24;
            const Channels channels = channelsOf(job);
            QVERIFY2(channels.size() == 1 && channels[0].size() == 1001, name);
            job.input = job.output;
            job.output = rig_ / "again.wav";
            QCOMPARE(rig_.warningsOf(job), "");
        }
        QCOMPARE(wordAt(readBytes(rig_ / "mono.wav"), 4) + 8, std::filesystem::file_size(rig_ / "mono.wav"));
    }

    void aLoopHasNoSeamInAnyChannel() {
        const StereoBuffer tone = tones({220.3}, framesIn(2), framesIn(2));
        writeBytes(rig_ / "in.wav",
                   wavOf(Channels(12, Floats(tone.view().left + 9000, tone.view().left + 9000 + rate)), 0x2D63F));
        for (const char* settings :
             {"high-cut=900", "high-cut=900 freeze=on", "high-cut=900 freeze=on size=16384 hop=2048 purity=1"}) {
            RenderJob job = jobIn("7.1.4", presetWith(settings));
            job.loopSeconds = 1;
            job.tailSeconds = 2;
            Channels loop = channelsOf(job);
            for (Floats& channel : loop) {
                std::rotate(channel.begin(), channel.begin() + rate / 2, channel.end());
                VERIFY_ABOVE(levelDb(viewOf(channel)), &channel == &loop[lfe] ? -301 : -50);
                VERIFY_BELOW(roughness(viewOf(channel)), 0.002); // a step of -60 dBFS would show
            }
        }
    }

    void reversedStemsAddUpAndAreNormalized() {
        writeBytes(rig_ / "in.wav", wavOf(noiseChannels(6, 20'000), 0x3F));
        RenderJob job = jobIn("same", {});
        addLayer(job.preset, presetWith("size=512 er-pattern=dense"));
        job.stemFolder = rig_ / "stems";
        job.normalizeDbfs = -6;
        job.reverse = true;
        job.tailSeconds = 0.5;
        const RenderResult result = rig_.run(job);
        const Channels mix = readChannels(job.output);
        const std::array stems{readChannels(result.stems.at(0)), readChannels(result.stems.at(1)),
                               readChannels(result.stems.at(2))};
        double peak = 0;
        for (int channel = 0; channel < 6; ++channel) {
            peak = worstOf(peak, peakLevel(viewOf(mix[channel])));
            QCOMPARE(onsetFrame(viewOf(stems[0][channel])), rate / 2);
            const Floats sum = tableOf(
                44'000, [&](int at) { return stems[0][channel][at] + stems[1][channel][at] + stems[2][channel][at]; });
            VERIFY_BELOW(errorDb(viewOf(sum), viewOf(mix[channel])), -120);
        }
        VERIFY_NEAR(peak, 0.5012, 1e-4);
        QVERIFY(readAnyPreset(job.output).preset == job.preset);
    }
};

SPECTRAIL_TEST(LayoutTest)

} // namespace spectrail::test

#include "LayoutTest.moc"
