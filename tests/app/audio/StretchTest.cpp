#include "app/audio/render/EmbeddedPreset.h"
#include "app/audio/stretch/Stretcher.h"
#include "engine/model/Control.h"
#include "engine/tail/VoiceDesign.h"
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
#include <vector>

namespace spectrail::test {

class StretchTest : public QObject {
    Q_OBJECT

    RenderJob stretchJob(double factor, const QString& settings = {}) {
        RenderJob job = rig_.job(presetWith("dry-level=0 wet-level=off"));
        job.tailSeconds = 0;
        job.stretch.factor = factor;
        for (const QString& assignment : settings.split(' ', Qt::SkipEmptyParts))
            job.stretch.assign(assignment.toStdString());
        return job;
    }

    /// Of the levels of stretches of 0.2 s, which are whole periods of 55 Hz.
    static double waverDb(ConstStereoView audio) {
        double sum = 0;
        double squares = 0;
        const int count = audio.frames / 9600;
        for (int index = 0; index < count; ++index) {
            const double db = levelDb(viewOf(Floats(audio.left + 9600L * index, audio.left + 9600L * (index + 1))));
            sum += db;
            squares += db * db;
        }
        return std::sqrt(squares / count - std::pow(sum / count, 2));
    }

    Rendering rig_;

private slots:
    void theLengthIsExactAndTheLevelIsKept_data() {
        QTest::addColumn<int>("sampleRate");
        for (const char* settings : {"", "width=0", "width=1", "width=2", "size=16384 window=full"})
            QTest::newRow(settings) << rate;
        QTest::newRow("window=4096") << 96'000;
        QTest::newRow("size=256") << 8000;
    }

    void theLengthIsExactAndTheLevelIsKept() {
        QFETCH(int, sampleRate);
        const StereoBuffer input = noiseBurst(30'001, 30'001);
        writeSound(rig_ / "in.wav", input.view(), SF_FORMAT_WAV | SF_FORMAT_FLOAT, sampleRate);
        const StereoBuffer audio = rig_.audioOf(stretchJob(8, QTest::currentDataTag()));
        QCOMPARE(audio.frames(), 240'008);
        VERIFY_NEAR(levelDb(audio.view().slice(80'000, 80'000)), levelDb(input.view()), 0.5);
    }

    void aMonoResultKeepsTheLevelAtAnyWidth() {
        const Channels input = noiseChannels(1, 30'000);
        writeBytes(rig_ / "in.wav", wavOf(input, 4));
        RenderJob job = stretchJob(8, "width=1");
        job.layout = "same";
        rig_.run(job);
        const Channels output = readChannels(job.output);
        QCOMPARE(output.size(), 1U);
        VERIFY_NEAR(levelDb(viewOf(output[0]).slice(80'000, 80'000)), levelDb(viewOf(input[0])), 0.5);
    }

    void aLowToneStaysInTuneAndPurityMakesItSteady() {
        writeSound(rig_ / "in.wav", tones({55}, framesIn(4), framesIn(4)).view());
        for (const char* settings : {"", "purity=1"}) {
            const StereoBuffer audio = rig_.audioOf(stretchJob(8, settings));
            const ConstStereoView steady = during(audio, 2, 30);
            VERIFY_ABOVE(PowerSpectrum(steady).shareBetween(55 * std::exp2(-15.0 / 1200), 55 * std::exp2(15.0 / 1200)),
                         0.9);
            VERIFY_NEAR(levelDb(steady), -15.05, 1);
            VERIFY_BETWEEN(waverDb(steady), *settings == 0 ? 2 : 0, *settings == 0 ? 7 : 0.3);
        }
        VERIFY_NEAR(PowerSpectrum(during(rig_.audioOf(stretchJob(2, "pitch=12")), 1, 7)).centroidHz(), 110, 0.5);
    }

    void itsEndsDoNotClickAndALoopOfItsLengthHasNoGap() {
        writeSound(rig_ / "in.wav", tones({220}, rate, rate).view());
        RenderJob job = stretchJob(4, "purity=1");
        StereoBuffer padded(framesIn(4.1));
        copy(rig_.audioOf(job).view(), padded.view().from(100));
        VERIFY_AUDIO_BELOW(padded, roughness(padded.view()), 0.001);
        VERIFY_ABOVE(levelDb(during(padded, 0.01, 0.03)), -25);
        job.loopSeconds = 4;
        VERIFY_ABOVE(levelDb(rig_.audioOf(job).view().slice(0, 30)), -30);
    }

    void aClickStaysInItsPlace() {
        for (const int place : {20'000, 21'234}) {
            StereoBuffer input(rate);
            copy(impulse(1).view(), input.view().from(place));
            writeSound(rig_ / "in.wav", input.view());
            const StereoBuffer audio = rig_.audioOf(stretchJob(8));
            double energy = 0;
            double moment = 0;
            double near = 0;
            for (int i = 0; i < audio.frames(); ++i) {
                const double power = std::pow(audio.view().left[i], 2);
                energy += power;
                moment += power * i / 8;
                near += std::abs(i / 8 - place) < framesIn(0.045) ? power : 0;
            }
            VERIFY_NEAR(moment / energy, place, framesIn(0.002));
            VERIFY_BETWEEN(near / energy, 0.9, 0.98);
        }
    }

    void samplesDoNotDependOnBuffers_data() {
        QTest::addColumn<bool>("unused");
        for (const char* settings : {"", "purity=1", "pitch=5", "size=4096 window=full"})
            QTest::newRow(settings) << true;
    }

    void samplesDoNotDependOnBuffers() {
        const StereoBuffer input = noiseBurst(10'000, 10'000);
        writeSound(rig_ / "in.wav", input.view());
        const RenderJob job = stretchJob(3.7, QTest::currentDataTag());
        int at = 0;
        const auto read = [&](StereoView out) {
            const int count = std::min(out.frames, input.frames() - at);
            copy(input.view().slice(at, count), out);
            at += count;
            return count;
        };
        Stretcher stretcher({read, {}}, job.stretch, stretchSeedFor(job.preset), rate);
        StereoBuffer audio(37'000);
        for (int done = 0; done < audio.frames(); done += 37)
            QCOMPARE(stretcher.read(audio.view().slice(done, 37)), 37);
        QCOMPARE(stretcher.read(StereoBuffer(1).view()), 0);
        QVERIFY(identical(audio.view(), rig_.audioOf(job).view()));
    }

    void windowsInOnePassEqualHopsWithTheirHistorySet() {
        const GroupShape shape{.size = 16'384, .hop = 512, .maxHops = 4, .window = 2048};
        const StereoBuffer input = noiseBurst(9000, 20'000); // the last window is silent
        const auto windowOf = [&](int hop) { return input.view().slice(3500 * hop, shape.window); };
        const Preset preset = presetWith("size=16384 hop=512 window=2048");
        const std::array voices{TailSettings{coefficientsOf(preset.voices[0], controlValues(preset, 0), rate)}};
        Compute compute({.backend = BackendChoice::Cpu});

        StereoBuffer found(4 * shape.hop);
        const auto stretching = compute.makeStretchProcessor(shape);
        stretching->setTails(voices);
        stretching->processWindows(
            1024, 4, [&, hop = 0]() mutable { return windowOf(hop++); }, std::array{found.view()});

        StereoBuffer expected(4 * shape.hop);
        const auto ordinary = compute.tailBackend().makeGroupProcessor(shape);
        ordinary->setTails(voices);
        GroupState state(shape);
        for (int hop = 0, older = shape.window - shape.hop; hop < 4; ++hop) {
            ordinary->save(state);
            copy(windowOf(hop).first(older), state.history.view().from(shape.hop));
            ordinary->restore(state);
            ordinary->process(1024 + hop * shape.hop, windowOf(hop).from(older),
                              std::array{expected.view().slice(hop * shape.hop, shape.hop)});
        }
        VERIFY_BETWEEN(levelDb(found.view()), -40, 0);
        QVERIFY(identical(found.view(), expected.view()));
    }

    void markersFollowAndTheFileHoldsTheStretch() {
        writeBytes(rig_ / "in.wav", wavOf(noiseChannels(6, 4000), 0x3F,
                                          riffChunk("cue ", words({1, 1, 1000}) + "data" + words({0, 0, 1000}))));
        RenderJob job = stretchJob(8, "purity=0.5");
        job.layout = "same";
        job.reverse = true;
        job.tailSeconds = 0.1;
        VERIFY_CONTAINS(rig_.warningsOf(job), "A stretch has only that");
        QCOMPARE(wordAt(chunkBody(readBytes(job.output), "cue "), 24), 8000U + 4800);
        const Channels channels = readChannels(job.output);
        QVERIFY(channels.size() == 6 && channels[0].size() == 36'800);
        QVERIFY(levelDb(viewOf(channels[0])) > -40 && peakLevel(viewOf(channels[2], channels[4])) == 0);
        for (const Path& path : {job.output, Path(SPECTRAIL_SOURCE "/tests/samples/render-v1-stretch.wav")}) {
            std::vector<std::string> warnings;
            QVERIFY(readEmbeddedPerformance(path, warnings).stretch == job.stretch);
        }
    }

    void stillHoldsOneMoment() {
        StereoBuffer input = tones({300}, rate, framesIn(2));
        copy(tones({700}, rate, rate).view(), input.view().from(rate));
        writeSound(rig_ / "in.wav", input.view());
        RenderJob job = stretchJob(Stretch::still);
        job.stillAtSeconds = 1.5;
        job.stillSeconds = 3;
        job.normalizeDbfs = -6;
        const StereoBuffer audio = rig_.audioOf(job);
        QCOMPARE(audio.frames(), framesIn(3));
        VERIFY_ABOVE(PowerSpectrum(audio.view()).shareBetween(695, 705), 0.999);
        VERIFY_NEAR(peakLevel(audio.view()), 0.5012, 1e-4);
        std::vector<std::string> warnings;
        QVERIFY(readEmbeddedPerformance(job.output, warnings).stretch.isStill());

        job.stillAtSeconds = std::nextafter(2.0, 3.0); // the very end, and not the middle
        VERIFY_BELOW(PowerSpectrum(rig_.audioOf(job).view()).shareBetween(250, 350), 0.01);
    }

    void whatIsTooLongIsRefusedWithItsLength() {
        writeSound(rig_ / "in.wav", noiseBurst(framesIn(9), framesIn(9)).view());
        RenderJob job = stretchJob(10'000);
        job.output = rig_ / "never.wav";
        VERIFY_THROWS(rig_.run(job), "would last 25.0 hours when stretched, and the limit is 24 hours");
        job.stretch.factor = 2;
        job.loopSeconds = 26 * 3600;
        VERIFY_THROWS(rig_.run(job), "would last 26.0 hours");
        job.loopSeconds.reset();
        job.stretch.factor = 8000;
        job.layout = "ambix3";
        job.stemFolder = rig_ / "stems";
        while (job.preset.voices.size() < maxVoices) // 57 TB
            addVoice(job.preset, {});
        VERIFY_THROWS(rig_.run(job), "would last 20.0 hours when stretched, which takes about");
        QVERIFY(!std::filesystem::exists(job.output) && !std::filesystem::exists(*job.stemFolder));
    }
};

SPECTRAIL_TEST(StretchTest)

} // namespace spectrail::test

#include "StretchTest.moc"
