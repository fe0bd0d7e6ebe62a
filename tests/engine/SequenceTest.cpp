#include "engine/Sequence.h"
#include "tests/support/Checks.h"
#include "tests/support/Holding.h"
#include "tests/support/Rig.h"
#include "tests/support/Signals.h"

#include <QObject>

#include <cmath>
#include <initializer_list>
#include <memory>
#include <utility>
#include <vector>

namespace spectrail::test {

class SequenceTest : public QObject {
    Q_OBJECT

    static constexpr int call = 480;

    static std::shared_ptr<const Sequence> sequenceOf(const Preset& preset, std::initializer_list<const char*> curves,
                                                      std::vector<TimedEvent> notes = {}) {
        Sequence sequence{.notes = std::move(notes)};
        for (const char* curve : curves)
            sequence.curves.push_back(parseAutomation(curve, preset));
        return std::make_shared<const Sequence>(std::move(sequence));
    }

    static double inForce(const Rig& rig, const Preset& preset, int voice, Control control, Deck deck = Deck::A) {
        return rig.engine.valuesInForce(deck, preset.voices[voice].id).value_or(ControlValues())[control];
    }

    static void wait(Rig& rig, double seconds) { rig.play(StereoBuffer(framesIn(seconds)).view(), call); }

    const Preset keyed_ =
        edited(holdingTones({440}, "size=8192 window=2048 hop=512 purity=1"), "keys=on key-release=30");

private slots:
    void aVoicesOwnCurveTakesThePlaceOfTheSharedOneOnItsDeckAlone() {
        Preset preset = presetWith("pitch=1");
        addVoice(preset, preset.voices[0]);
        Rig rig;
        rig.engine.load(
            {.decks = {preset, preset}, .sequences = {sequenceOf(preset, {"2/pitch=0:0,2:-8", "pitch=0:0,2:12"})}});
        wait(rig, 1);
        VERIFY_NEAR(inForce(rig, preset, 0, Control::Pitch), 6, 0.05);
        VERIFY_NEAR(inForce(rig, preset, 1, Control::Pitch), -4, 0.05);
        QCOMPARE(inForce(rig, preset, 1, Control::Pitch, Deck::B), 1.0);
        VERIFY_THROWS(parseAutomation("3/pitch=0:0", preset), "The voice of the curve of pitch cannot be \"3\"");
        VERIFY_THROWS(parseAutomation("1/wet-level=0:0", preset), "belongs to the whole preset");
        QCOMPARE(automationText(parseAutomation("2/pitch=1:2", preset), preset), "2/pitch=1:2");
    }

    void aJumpGivesEachValueWhatItsCurveHasThere() {
        const Preset preset;
        Rig rig;
        rig.engine.load(
            {.decks = {preset}, .sequences = {sequenceOf(preset, {"pitch=0:0,10:20", "freeze=0:off,4:on,6:off"})}});
        for (const auto& [seconds, frozen] : {std::pair{5.0, 1.0}, {1.0, 0.0}, {9.0, 0.0}}) {
            rig.engine.locate({framesIn(seconds), false});
            wait(rig, 0.5);
            QCOMPARE(inForce(rig, preset, 0, Control::Pitch), 2 * seconds);
            QCOMPARE(inForce(rig, preset, 0, Control::Freeze), frozen);
            rig.engine.locate({framesIn(seconds)});
            wait(rig, 0.5);
            VERIFY_NEAR(inForce(rig, preset, 0, Control::Pitch), 2 * seconds + 1, 0.02);
        }
    }

    void theSetValueIsHeardOnlyWhileNoCurveHasPoints() {
        const Preset preset = presetWith("pitch=3");
        const auto curve = sequenceOf(preset, {"pitch=0:7"});
        const auto blank =
            std::make_shared<const Sequence>(Sequence{{curve->curves[0], {Control::Pitch, {}, preset.voices[0].id}}});
        Rig rig;
        const auto pitchWith = [&](const char* set, std::shared_ptr<const Sequence> sequence) {
            rig.engine.load({.decks = {edited(preset, set)}, .sequences = {std::move(sequence)}});
            wait(rig, 0.1);
            return inForce(rig, preset, 0, Control::Pitch);
        };
        QCOMPARE(pitchWith("pitch=3", curve), 7.0);
        QCOMPARE(pitchWith("pitch=4", curve), 7.0);
        QCOMPARE(pitchWith("pitch=5", blank), 5.0);
        QCOMPARE(pitchWith("pitch=5", curve), 7.0);
        QCOMPARE(pitchWith("pitch=5", nullptr), 5.0);
    }

    void theScenesOwnCurveGivesWayToAnEvent() {
        const Preset preset;
        Rig rig;
        rig.engine.load({.decks = {preset}, .automation = {parseAutomation("pitch=0:7")}});
        wait(rig, 0.1);
        rig.engine.send({Control::Pitch, 2});
        wait(rig, 0.1);
        QCOMPARE(inForce(rig, preset, 0, Control::Pitch), 2.0);
    }

    void aCurveIsEditedWithoutAClick() {
        const Preset preset = presetWith("er-level=off tail-level=off");
        Rig rig;
        const StereoBuffer output = rig.play(tones({200}, rate, rate, 0.5).view(), call, [&](int played) {
            rig.engine.load({.decks = {preset},
                             .sequences = {sequenceOf(
                                 preset, {played / (10 * call) % 2 == 0 ? "dry-level=0:0" : "dry-level=0:-30"})}});
        });
        VERIFY_NEAR(levelDb(during(output, 0.25, 0.3)) - levelDb(during(output, 0.35, 0.4)), 30, 0.2);
        VERIFY_AUDIO_BELOW(output, roughness(output.view()), 0.002); // A step would give 1.4.
    }

    void eachDeckPlaysItsOwnNotes() {
        Rig rig;
        rig.engine.load({.decks = {keyed_, keyed_},
                         .sequences = {sequenceOf(keyed_, {}, {{0, keyEvent(60, 1)}}),
                                       sequenceOf(keyed_, {}, {{0, keyEvent(72, 1)}})}});
        for (const int deck : {0, 1}) {
            rig.engine.setBlend({.crossfade = static_cast<float>(deck)});
            const StereoBuffer output = rig.play(StereoBuffer(rate).view(), call);
            VERIFY_ABOVE(PowerSpectrum(during(output, 0.5, 1)).shareBetween(420 << deck, 460 << deck), 0.99);
        }
    }

    void aJumpIntoANotePlaysItAndAStopEndsIt() {
        Rig rig;
        rig.engine.load(
            {.decks = {keyed_},
             .sequences = {sequenceOf(
                 keyed_, {},
                 {{1, keyEvent(60, 1)}, {2, keyEvent(60, 0)}, {3, keyEvent(72, 1)}, {9, keyEvent(72, 0)}})}});
        rig.engine.locate({framesIn(5)});
        VERIFY_ABOVE(PowerSpectrum(during(rig.play(StereoBuffer(rate).view(), call), 0.5, 1)).shareBetween(840, 920),
                     0.99);
        rig.engine.locate({framesIn(6), false});
        QCOMPARE(peakLevel(during(rig.play(StereoBuffer(rate).view(), call), 0.5, 1)), 0.0);
    }

    void anEditLeavesAHeldNoteAsItIs() {
        const auto playWith = [&](bool edits) {
            Rig rig;
            return rig.play(StereoBuffer(rate).view(), call, [&](int played) {
                if (played == 0 || edits)
                    rig.engine.load({.decks = {keyed_},
                                     .sequences = {sequenceOf(
                                         keyed_, {}, {{0.1, keyEvent(60, 1)}, {5.0 + played, keyEvent(60, 0)}})}});
            });
        };
        VERIFY_BELOW(errorDb(playWith(true).view(), playWith(false).view()), -100);
    }

    void aHeldSoundReturnsWhenTheCurveThatThawedItGoes() {
        const Preset held = edited(keyed_, "keys=off decay=100");
        Rig rig;
        rig.engine.load({.decks = {held}, .sequences = {sequenceOf(held, {"freeze=0:on,0.5:off"})}});
        const StereoBuffer before = rig.play(StereoBuffer(rate).view(), call);
        VERIFY_BELOW(levelDb(during(before, 0.9, 1)), -100);
        rig.engine.load({.decks = {held}});
        VERIFY_NEAR(levelDb(during(rig.play(StereoBuffer(rate).view(), call), 0.5, 1)),
                    levelDb(during(before, 0.25, 0.5)), 1);
    }

    void aStartPutsModulatorsBackInStep() {
        Preset preset;
        preset.voices[0].modulators = {
            {.source = Modulator::Source::Sine, .target = Control::Pitch, .depth = 10, .rateHz = 0.7}};
        Rig rig;
        rig.engine.load({.decks = {preset}});
        wait(rig, 0.5);
        preset.voices[0].modulators[0].rateHz = 0.25;
        rig.engine.load({.decks = {preset}});
        wait(rig, 0.5);
        rig.engine.locate({.modulatorFrames = 0});
        wait(rig, 0.5);
        VERIFY_NEAR(inForce(rig, preset, 0, Control::Pitch), 10 * std::sqrt(0.5), 0.1);
    }
};

SPECTRAIL_TEST(SequenceTest)

} // namespace spectrail::test

#include "SequenceTest.moc"
