#include "app/audio/render/Render.h"
#include "tests/support/Checks.h"
#include "tests/support/FileSizeLimit.h"
#include "tests/support/Rig.h"
#include "tests/support/Scratch.h"

#include <QByteArray>
#include <QDir>
#include <QObject>
#include <QString>
#include <QStringList>
#include <QTest>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <optional>
#include <string>
#include <system_error>
#include <utility>
#include <vector>

namespace spectrail::test {

class RenderTest : public QObject {
    Q_OBJECT

    RenderJob jobFor(const Preset& preset, const std::string& output = "out.wav") {
        return {.input = *folder_ / "in.wav", .output = *folder_ / output, .preset = preset};
    }

    RenderResult run(const RenderJob& job) {
        return render(job, compute_, [](double /*share*/) { return true; });
    }

    StereoBuffer audioOf(RenderJob job) {
        job.overwrite = true;
        run(job);
        return readSound(job.output).audio;
    }

    Compute compute_{{BackendChoice::Cpu, 2}};
    std::optional<Scratch> folder_;

private slots:
    void init() {
        folder_.emplace();
        writeSound(*folder_ / "in.wav", noiseBurst(rate, rate).view());
    }

    void aGivenTailSetsTheLength() {
        RenderJob job = jobFor({});
        job.tailSeconds = 0.25;
        StereoBuffer padded(framesIn(1.25));
        copy(noiseBurst(rate, rate).view(), padded.view());
        QVERIFY(identical(audioOf(job).view(), rendered({}, padded).view()));
    }

    void otherwiseItEndsWhenTheTailHas_data() {
        QTest::addColumn<QString>("settings");
        for (const char* settings : {"", "tail-delay=6s", "size=262144 decay=500", "mode=arithmetic",
                                     "tail-level=off tail-delay=400", "drift=-12 decay=20s high-cut=500 shift=1000"})
            QTest::newRow(settings) << settings;
    }

    void otherwiseItEndsWhenTheTailHas() {
        QFETCH(QString, settings);
        RenderJob job = jobFor(presetWith(settings.toStdString()));
        const StereoBuffer audio = audioOf(job);
        job.tailSeconds = 45;
        const StereoBuffer longer = audioOf(job);
        int lastLoud = longer.frames() - 1;
        while (peakLevel(longer.view().slice(lastLoud, 1)) < std::pow(10, -90.0 / 20))
            --lastLoud;
        VERIFY_BETWEEN(audio.frames(), lastLoud,
                       lastLoud + (settings.contains("drift") ? framesIn(20) : framesIn(1.5)));
    }

    /// The last quarter second is the quiet stretch that ends a render, and the tail falls by 9 dB in as long.
    void aNormalizedTailEndsByItsLevelInTheFile() {
        for (const bool reverse : {false, true})
            for (const float amplitude : {1e-3F, 1e-6F}) {
                writeSound(*folder_ / "in.wav", noiseBurst(rate / 10, rate / 10, amplitude).view());
                RenderJob job = jobFor({});
                job.normalizeDbfs = -1;
                job.reverse = reverse;
                const StereoBuffer audio = audioOf(job);
                const ConstStereoView end = audio.view().slice(reverse ? 0 : audio.frames() - rate / 4, rate / 4);
                VERIFY_BETWEEN(20 * std::log10(peakLevel(end)), -96, -89.9);
            }
        writeSound(*folder_ / "in.wav", StereoBuffer(100).view());
        RenderJob silent = jobFor({});
        const int frames = audioOf(silent).frames();
        silent.normalizeDbfs = -1;
        QCOMPARE(audioOf(silent).frames(), frames);
    }

    void aRenderFollowsItsFolderWhenThatIsRenamed() {
        const auto renderWhileRenaming = [&](const char* newName, bool goesOn) {
            makeFolder(*folder_ / "old");
            RenderJob job = jobFor({}, "old/out.wav");
            job.overwrite = true;
            if (std::string(newName) == "backup")
                writeBytes(job.output, "precious");
            return render(job, compute_, [&](double /*share*/) {
                std::error_code renamedAlready;
                std::filesystem::rename(*folder_ / "old", *folder_ / newName, renamedAlready);
                return goesOn;
            });
        };
        const auto filesIn = [&](const char* name) {
            return QDir((*folder_ / name).c_str()).entryList(QDir::Files | QDir::Hidden);
        };
        QVERIFY(renderWhileRenaming("cancelled", false).cancelled);
        QCOMPARE(filesIn("cancelled"), QStringList());
        VERIFY_CONTAINS(renderWhileRenaming("new", true).warnings.at(0).c_str(), "new/out.wav");
        QCOMPARE(filesIn("new"), QStringList{"out.wav"});
        renderWhileRenaming("backup", true);
        QCOMPARE(filesIn("backup"), (QStringList{"out 2.wav", "out.wav"}));
        QCOMPARE(readBytes(*folder_ / "backup/out.wav"), "precious");
    }

    void aFrozenTailLastsTenSeconds() { QCOMPARE(audioOf(jobFor(presetWith("freeze=on"))).frames(), framesIn(11)); }

    void stemsAddUpToTheMix() {
        Preset preset = presetWith("size=1024");
        for (const char* name : {"../a/b", "Shimmer"}) {
            Preset layer = presetWith("transpose=12 er-send=0.5");
            layer.name = name;
            addLayer(preset, layer);
        }
        RenderJob job = jobFor(preset);
        job.stemFolder = *folder_ / "new/stems";
        job.normalizeDbfs = -1;
        const RenderResult result = run(job);
        QCOMPARE(QDir(job.stemFolder->c_str()).entryList(QDir::Files),
                 (QStringList{"dry.wav", "voice-01.wav", "voice-02-_a_b.wav", "voice-03-Shimmer.wav"}));
        StereoBuffer rest = readSound(job.output).audio;
        VERIFY_NEAR(peakLevel(rest.view()), std::pow(10, -1.0 / 20), 1e-6);
        for (const Path& stem : result.stems) {
            VERIFY_ABOVE(levelDb(readSound(stem).audio.view()), -45);
            rest = difference(rest.view(), readSound(stem).audio.view());
        }
        qInfo() << "largest residue, dBFS:" << 20 * std::log10(peakLevel(rest.view()));
        VERIFY_BELOW(peakLevel(rest.view()), std::pow(10, -110.0 / 20));
    }

    void surprisesAreWarnedOf() {
        VERIFY_CONTAINS(run(jobFor(presetWith("freeze=on gate=closed"))).warnings.at(0).c_str(),
                        "gate closed hears nothing");
        RenderJob job = jobFor({}, "mix.wav");
        job.stemFolder = folder_->path();
        writeBytes(*folder_ / "voice-02.wav", "old");
        const std::vector<std::string> warnings = run(job).warnings;
        QCOMPARE(warnings.size(), 1U);
        VERIFY_CONTAINS(warnings[0].c_str(), "voice-02.wav\" is not a stem of this render");
    }

    void floatKeepsOversAndIntegersClipWithAWarning() {
        const Preset loud = presetWith("dry-level=12 tail-level=12");
        const StereoBuffer overs = audioOf(jobFor(loud));
        VERIFY_ABOVE(peakLevel(overs.view()), 2);
        StereoBuffer clipped = overs;
        for (const int channel : {0, 1})
            std::for_each_n(clipped.view().channel(channel), clipped.frames(),
                            [](float& x) { x = std::clamp(x, -1.0F, 1.0F); });
        for (const char* name : {"a.flac", "a.WAV", "a.aiff", "a.caf", "a.w64"}) {
            RenderJob job = jobFor(loud, name);
            job.encoding = Encoding::Pcm24;
            VERIFY_CONTAINS(run(job).warnings.at(0).c_str(),
                            "the peak was +" + QString::number(20 * std::log10(peakLevel(overs.view())), 'f', 1));
            VERIFY_BELOW(errorDb(readSound(job.output).audio.view(), clipped.view()), -120);
        }
    }

    void lossyFormatsAreWritten() {
        writeSound(*folder_ / "in.wav", tones({440}, rate, rate).view());
        const double expectedDb = levelDb(during(audioOf(jobFor({})), 0, 2));
        for (const char* name : {"a.ogg", "a.opus", "a.mp3"})
            VERIFY_NEAR(levelDb(during(audioOf(jobFor({}, name)), 0, 2)), expectedDb, 0.5);
    }

    void theBitrateSetsTheSize() {
        writeSound(*folder_ / "in.wav", readSound(recording("loop_amen")).audio.view());
        for (const auto& [name, usualKbps] : {std::pair{"a.mp3", 256}, {"a.ogg", 192}, {"a.opus", 160}})
            for (const std::optional<int> kbps : {std::optional<int>(), {96}, {320}}) {
                RenderJob job = jobFor({}, name);
                job.tailSeconds = 0;
                job.bitrateKbps = kbps;
                const double seconds = static_cast<double>(audioOf(job).frames()) / rate;
                const double found = static_cast<double>(std::filesystem::file_size(job.output)) * 8 / 1000 / seconds;
                VERIFY_NEAR(found / kbps.value_or(usualKbps), 1.05, QString(name) == "a.ogg" ? 0.3 : 0.1);
            }
        RenderJob job = jobFor({}, "b.mp3");
        job.bitrateKbps = 100;
        VERIFY_THROWS(run(job), "96, 112, 128");
    }

    void highAndOddRatesAreKept() {
        RenderJob job = jobFor({});
        job.tailSeconds = 0.2;
        job.overwrite = true;
        for (const int sampleRate : {384'000, 250'001, 11'127}) {
            writeSound(job.input, noiseBurst(rate, rate).view(), SF_FORMAT_WAV | SF_FORMAT_FLOAT, sampleRate);
            run(job);
            const Sound sound = readSound(job.output);
            QCOMPARE(sound.info.samplerate, sampleRate);
            QCOMPARE(sound.audio.frames(), rate + std::lround(0.2 * sampleRate));
            VERIFY_BETWEEN(levelDb(sound.audio.view().from(rate)), -50, -25);
        }
        writeSound(job.input, noiseBurst(100, 100).view(), SF_FORMAT_WAV | SF_FORMAT_FLOAT, 384'000);
        for (const char* name : {"a.ogg", "a.opus", "a.mp3"})
            VERIFY_THROWS(run(jobFor({}, name)), "at 384,000 Hz");
        writeSound(job.input, noiseBurst(100, 100).view(), SF_FORMAT_WAV | SF_FORMAT_FLOAT, 384'001);
        VERIFY_THROWS(run(job), "between 8,000 and 384,000 Hz");
    }

    void sixteenBitsAreDithered() {
        writeSound(*folder_ / "in.wav", tones({1000}, rate, rate, 0.4 / 32768).view()); // would round to nothing
        RenderJob job = jobFor(presetWith("dry-level=0 er-level=off tail-level=off"));
        job.encoding = Encoding::Pcm16;
        const StereoBuffer audio = audioOf(job);
        // The tone has 0.08 of a step squared, and triangular dither with its rounding a quarter.
        VERIFY_NEAR(PowerSpectrum(during(audio, 0, 1)).shareBetween(990, 1010), 0.08 / 0.33, 0.02);
    }

    void nothingIsOverwrittenUnaskedAndNeverTheInput() {
        writeBytes(*folder_ / "out.wav", "precious");
        VERIFY_THROWS(run(jobFor({})), "exists already");
        QCOMPARE(readBytes(*folder_ / "out.wav"), "precious");
        std::filesystem::create_symlink("in.wav", *folder_ / "soft.wav");
        std::filesystem::create_hard_link(*folder_ / "in.wav", *folder_ / "hard.wav");
        for (const char* name : {"in.wav", "./in.wav", "soft.wav", "hard.wav"})
            VERIFY_THROWS(audioOf(jobFor({}, name)), "is the input");
        VERIFY_THROWS(run(jobFor({}, "none/out.wav")), "there is no folder");
    }

    /// ffmpeg takes over where libsndfile gives up, in the middle of the render.
    void aRenderIsCancelledWhileFfmpegDecodes() {
        if (SPECTRAIL_SANITIZED)
            QSKIP("ThreadSanitizer cannot follow the clone of a QProcess.");
        RenderJob job = jobFor({});
        job.input = *folder_ / "damaged.flac";
        writeSound(job.input, noiseBurst(rate, rate).view(), SF_FORMAT_FLAC | SF_FORMAT_PCM_16);
        writeBytes(job.input, readBytes(job.input).left(120'000));
        writeBytes(*folder_ / "ffmpeg", "#!/bin/sh\ntouch \"$0.began\"; sleep 20; touch \"$0.ended\"\n");
        std::filesystem::permissions(*folder_ / "ffmpeg", std::filesystem::perms::owner_all);
        const QByteArray searchPath = qgetenv("PATH");
        qputenv("PATH", QByteArray(folder_->path().c_str()) + ":" + searchPath);
        const RenderResult result =
            render(job, compute_, [&](double /*share*/) { return !folder_->names().contains("ffmpeg.began"); });
        qputenv("PATH", searchPath);
        QVERIFY(result.cancelled);
        QCOMPARE(folder_->names(), (QStringList{"damaged.flac", "ffmpeg", "ffmpeg.began", "in.wav"}));
    }

    void aCancelledOrFailedRenderLeavesNothing() {
        RenderJob job = jobFor(presetWith("decay=20s"));
        job.stemFolder = *folder_ / "stems";
        QVERIFY(render(job, compute_, [](double share) { return share < 0.3; }).cancelled);
        QCOMPARE(folder_->names(), QStringList{"in.wav"});

        for (const char* name : {"out.wav", "out.flac"}) {
            job.output = *folder_ / name;
            job.overwrite = true;
            writeBytes(job.output, "precious");
            const FileSizeLimit full(200'000);
            VERIFY_THROWS(run(job), "File too large");
            QCOMPARE(readBytes(job.output), "precious");
        }
        QCOMPARE(folder_->names(), (QStringList{"in.wav", "out.flac", "out.wav"}));
    }
};

SPECTRAIL_TEST(RenderTest)

} // namespace spectrail::test

#include "RenderTest.moc"
