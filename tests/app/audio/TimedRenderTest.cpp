#include "app/audio/project/Project.h"
#include "app/audio/render/EmbeddedPreset.h"
#include "app/midi/NoteSpans.h"
#include "tests/support/Checks.h"
#include "tests/support/Holding.h"
#include "tests/support/Rendering.h"
#include "tests/support/Rig.h"

#include <QObject>

#include <cmath>
#include <string>
#include <vector>

namespace spectrail::test {

class TimedRenderTest : public QObject {
    Q_OBJECT

    static double hzAt(const StereoBuffer& audio, double seconds) {
        return PowerSpectrum(during(audio, seconds - 0.09, seconds + 0.09)).centroidHz();
    }

    StereoBuffer audioOf(const Project& project) {
        RenderJob job = renderJobOf(project);
        job.output = rig_ / "out.wav";
        job.overwrite = true;
        return rig_.audioOf(job);
    }

    Rendering rig_;
    const Preset held_ = holdingTones({440}, "size=8192 window=2048 hop=512 purity=1");

private slots:
    void init() { writeSound(rig_ / "in.wav", tones({440}, framesIn(0.5), framesIn(0.5)).view()); }

    void aLengthCutsWithAFadeOrPads() {
        RenderJob job = rig_.job(presetWith("decay=300"));
        const StereoBuffer whole = rig_.audioOf(job);
        for (const double seconds : {0.3, 0.6, 5.0}) {
            job.lengthSeconds = seconds;
            const StereoBuffer audio = rig_.audioOf(job);
            QCOMPARE(audio.frames(), framesIn(seconds));
            QVERIFY(identical(during(audio, 0, 0.29), during(whole, 0, 0.29)));
            VERIFY_BELOW(peakLevel(audio.view().from(audio.frames() - 2)), 1e-3);
        }
    }

    void aReversedSoundLandsAtItsTimeWhateverTheDecay() {
        for (const char* decay : {"decay=200", "decay=60s"}) {
            RenderJob job = rig_.job(presetWith(std::string("dry-level=0 ") + decay));
            job.reverse = job.trimsSwell = true;
            job.landsAtSeconds = 3;
            job.stemFolder = rig_ / "stems";
            QCOMPARE(rig_.audioOf(job).frames(), framesIn(3.5));
            QVERIFY(identical(readSound(rig_ / "stems/dry.wav").audio.view().from(framesIn(3)),
                              readSound(job.input).audio.view()));
            job.lengthSeconds = 3.25;
            QCOMPARE(rig_.audioOf(job).frames(), framesIn(3.25));
            job.landsAtSeconds.reset();
            rig_.run(job);
            VERIFY_NEAR(onsetFrame(readSound(rig_ / "stems/dry.wav").audio.view()), framesIn(2.75), 2);
        }
    }

    void curvesAndNotesRunForwardsIntoTheLanding() {
        RenderJob job = rig_.job(edited(held_, "keys=on key-release=20 tail-delay=1"));
        job.reverse = true;
        job.landsAtSeconds = 4;
        job.automation = {parseAutomation("pitch=0:0,1:0,2:12,9:12")};
        job.notes = withSpans({}, std::vector<NoteSpan>{{0.2, 2.8, 60}, {3.2, 9, 48}});
        const StereoBuffer audio = rig_.audioOf(job);
        VERIFY_NEAR(hzAt(audio, 0.6), 440, 5);
        VERIFY_NEAR(hzAt(audio, 2.4), 880, 10);
        VERIFY_BELOW(levelDb(during(audio, 2.9, 3)), -80);
        VERIFY_NEAR(hzAt(audio, 3.7), 440, 5);
    }

    void aRegionHasThePartOfTheLanesThatLiesOverIt() {
        Project project{.source = {.file = rig_ / "in.wav", .region = Region{0.25, 0.5}},
                        .stretch = {8},
                        .presets = {edited(held_, "keys=on")},
                        .exportSettings = {.lengthSeconds = 2}};
        project.sequences[0] = SharedSequence({{parseAutomation("pitch=0:-12,2:0,3:0,3:7")}, {{1, keyEvent(72, 1)}}});
        const StereoBuffer audio = audioOf(project); // It starts 2 s into the timeline.
        VERIFY_NEAR(hzAt(audio, 0.6), 880, 10);
        VERIFY_NEAR(hzAt(audio, 1.6), 880 * std::exp2(7.0 / 12), 15);
    }

    void withoutASourceItLastsAsLongAsTheTimeline() {
        Project project{.presets = {Preset(), held_},
                        .deck = 1,
                        .lengthSeconds = 1.5,
                        .exportSettings = {.rateWithoutSource = 96'000}};
        const StereoBuffer audio = audioOf(project);
        QCOMPARE(audio.frames(), 144'000);
        VERIFY_NEAR(hzAt(audio, 2), 220, 3); // as counted at 48 kHz
    }

    void aLoopOfWhatIsFrozenLeavesTheSourceOut() {
        writeSound(rig_ / "in.wav", tones({3000}, rate, rate).view());
        Project project{
            .source = {rig_ / "in.wav"}, .presets = {held_}, .exportSettings = {.loops = true, .lengthSeconds = 1}};
        project.presets[0].voices[0].gate = Gate::Open;
        const StereoBuffer loop = audioOf(project);
        QCOMPARE(loop.frames(), rate);
        VERIFY_ABOVE(PowerSpectrum(loop.view()).shareBetween(420, 460), 0.99);
    }

    void aCurveOfOneVoiceMovesItInEverySpeaker() {
        Preset preset = held_;
        addLayer(preset, edited(held_, "tail-level=-50"));
        RenderJob job = rig_.job(preset);
        job.layout = "quad";
        job.automation = {parseAutomation("1/pitch=0:12", preset)};
        job.lengthSeconds = 1;
        rig_.run(job);
        RenderJob back{.input = job.output,
                       .output = rig_ / "back.wav",
                       .preset = presetWith("wet-level=off"),
                       .channels = {.tracks = {"3", "4"}}};
        VERIFY_NEAR(hzAt(rig_.audioOf(back), 0.7), 880, 10);
    }

    void aRenderHoldsItsNotesAndTheCurvesOfSingleVoices() {
        std::vector<std::string> warnings;
        const Performance found = readEmbeddedPerformance(SPECTRAIL_SOURCE "/tests/samples/render-v2.wav", warnings);
        QCOMPARE(automationText(found.sequence.curves.at(0), found.preset), "2/pitch=0:0,1:12");
        QVERIFY(found.sequence.notes ==
                (std::vector<TimedEvent>{{0, keyEvent(60, 1, 1)},
                                         {0.5, {.control = Control::Bend, .value = -1, .channel = 1}},
                                         {1, keyEvent(60, 0, 1)}}));

        RenderJob job = rig_.job(found.preset, "again.flac");
        job.automation = found.sequence.curves;
        job.notes = found.sequence.notes;
        rig_.run(job);
        QVERIFY(readEmbeddedPerformance(job.output, warnings).sequence.notes == job.notes);
        QVERIFY(settingsOfOutput(job) == Settings::Same && warnings.empty());
        job.notes.pop_back();
        QVERIFY(settingsOfOutput(job) == Settings::Other);
    }
};

SPECTRAIL_TEST(TimedRenderTest)

} // namespace spectrail::test

#include "TimedRenderTest.moc"
