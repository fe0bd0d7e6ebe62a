#include "tests/support/Checks.h"
#include "tests/support/Rendering.h"
#include "tests/support/Rig.h"

#include <QObject>
#include <QString>
#include <QTest>

#include <cmath>

namespace spectrail::test {

/// Where a render ends, what it warns of and how it loops, when its keys move.
class MovingRenderTest : public QObject {
    Q_OBJECT

    RenderJob movingJob(const Preset& preset, const QString& curves) const {
        RenderJob job = rig_.job(preset);
        for (const QString& curve : curves.split(' ', Qt::SkipEmptyParts))
            job.automation.push_back(parseAutomation(curve.toStdString()));
        return job;
    }

    Rendering rig_;

private slots:
    void initTestCase() { writeSound(rig_ / "in.wav", noiseBurst(rate, rate).view()); }

    void aCurveMovesAlongAStraightLine() {
        const StereoBuffer audio = rig_.audioOf(movingJob(presetWith("wet-level=off"), "dry-level=0.2:0,0.8:-20"));
        const auto gainDb = [&](double at) {
            return levelDb(during(audio, at - 0.02, at + 0.02)) -
                   levelDb(during(noiseBurst(rate, rate), at - 0.02, at + 0.02));
        };
        VERIFY_NEAR(gainDb(0.1), 0, 0.01);
        VERIFY_NEAR(gainDb(0.5), -10, 0.5);
        VERIFY_NEAR(gainDb(0.9), -20, 0.01);
    }

    void itEndsOnlyWhenNothingCanSoundAgain_data() {
        QTest::addColumn<QString>("settings");
        QTest::addColumn<QString>("curves");
        QTest::addColumn<double>("gateHz");
        const auto row = [](const char* settings, const char* curves, double gateHz = 0) {
            QTest::addRow("%s %s", settings, curves) << settings << curves << gateHz;
        };
        row("decay=1s decay-scale=4", "");
        row("decay=500 freeze=on", "freeze=0:on,12:off");
        row("decay=6s tail-level=off", "tail-level=4:off,4:0");
        row("decay=6s", "wet-level=1:0,1.2:off,4:off,4.2:0");
        row("decay=60s", "wet-level=2:0,3:off");
        row("decay=6s tail-level=-40", "", 0.25);
    }

    void itEndsOnlyWhenNothingCanSoundAgain() {
        QFETCH(QString, settings);
        QFETCH(QString, curves);
        QFETCH(double, gateHz);
        RenderJob job = movingJob(presetWith(settings.toStdString()), curves);
        if (gateHz > 0)
            job.preset.voices[0].modulators = {{.source = Modulator::Source::Square, .depth = 30, .rateHz = gateHz}};
        const StereoBuffer audio = rig_.audioOf(job);
        job.tailSeconds = 15;
        const StereoBuffer longer = rig_.audioOf(job);
        int lastLoud = longer.frames() - 1;
        while (peakLevel(longer.view().slice(lastLoud, 1)) < std::pow(10, -90.0 / 20))
            --lastLoud;
        VERIFY_ABOVE(lastLoud, framesIn(2.5));
        VERIFY_BETWEEN(audio.frames(), lastLoud, lastLoud + framesIn(gateHz > 0 ? 5 : 1.5));
    }

    void aTailThatEndsFrozenLastsTenSecondsAndPastItsCurves() {
        QCOMPARE(rig_.audioOf(movingJob({}, "freeze=0:off,0.9:on")).frames(), framesIn(11));
        VERIFY_BETWEEN(rig_.audioOf(movingJob(presetWith("freeze=on"), "pitch=0:0,14:12")).frames(), framesIn(15),
                       framesIn(15.5));
        Preset onMacro = presetWith("decay=200");
        onMacro.voices[0].modulators = {{.source = Modulator::Source::Macro1, .target = Control::Freeze, .depth = 1}};
        VERIFY_BETWEEN(rig_.audioOf(movingJob(onMacro, "")).frames(), framesIn(1.2), framesIn(2));
        QCOMPARE(rig_.audioOf(movingJob(onMacro, "macro-1=0.5:0,0.5:1")).frames(), framesIn(11));
    }

    void onlyAVoiceThatIsAlwaysDeafIsWarnedOf() {
        const auto warns = [&](const char* settings, const char* curves) {
            RenderJob job = movingJob(presetWith(settings), curves);
            job.tailSeconds = 0;
            return rig_.warningsOf(job).contains("hears nothing");
        };
        QVERIFY(!warns("freeze=on gate=closed", "gate=0:open,0.5:closed"));
        QVERIFY(!warns("freeze=on gate=closed", "freeze=0:off,0.5:on"));
        QVERIFY(warns("gate=closed", "freeze=0:on"));
    }

    void aLoopHoldsWhatACurveHasFrozenAndBent() {
        writeSound(rig_ / "tone.wav", tones({440}, rate, rate).view());
        RenderJob job = movingJob({}, "freeze=0:off,0.9:on pitch=2:0,3:12");
        job.input = rig_ / "tone.wav";
        job.loopSeconds = 2;
        const StereoBuffer loop = rig_.audioOf(job);
        VERIFY_ABOVE(PowerSpectrum(loop.view()).shareBetween(840, 920), 0.95);
        VERIFY_BETWEEN(levelDb(loop.view()), -38, -24);
    }

    void aCurveRepeatsWithADecayingLoop() {
        RenderJob job = movingJob(tailWith("decay=4s"), "tail-level=0.5:0,0.5:-12");
        job.loopSeconds = 1;
        const StereoBuffer loop = rig_.audioOf(job);
        VERIFY_NEAR(levelDb(during(loop, 0.1, 0.45)) - levelDb(during(loop, 0.6, 0.95)), 12, 0.5);
    }
};

SPECTRAIL_TEST(MovingRenderTest)

} // namespace spectrail::test

#include "MovingRenderTest.moc"
