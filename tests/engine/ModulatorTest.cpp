#include "app/presets/PresetLibrary.h"
#include "app/presets/core/PresetFormat.h"
#include "engine/base/Scramble.h"
#include "engine/model/ModulatorTable.h"
#include "tests/support/Checks.h"
#include "tests/support/Rig.h"

#include <QObject>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include <nlohmann/json.hpp>

namespace spectrail::test {

class ModulatorTest : public QObject {
    Q_OBJECT

    using Source = Modulator::Source;

    static Preset with(Preset preset, std::vector<Modulator> modulators) {
        preset.voices[0].modulators = std::move(modulators);
        return preset;
    }

    /// The value of `control` every 10 ms.
    static std::vector<double> course(const Preset& preset, Control control, double seconds,
                                      const std::vector<Event>& events = {}) {
        Rig rig({.sampleRate = 12'800}); // 10 ms are whole ticks
        rig.engine.load({.decks = {preset}});
        for (const Event& event : events)
            rig.engine.send(event);
        std::vector<double> values;
        for (int step = 0; step < std::lround(seconds * 100); ++step) {
            rig.play(StereoBuffer(1).view());
            values.push_back(rig.engine.valuesInForce(Deck::A, preset.voices[0].id).value()[control]);
            rig.play(StereoBuffer(127).view());
        }
        return values;
    }

private slots:
    void aSineOfDepthSixSwingsTheTailByTwelveDecibels() {
        const Preset still = tailWith("size=2048 tail-level=-6");
        const StereoBuffer input = noiseBurst(framesIn(3), framesIn(3));
        const StereoBuffer plain = rendered(still, input);
        const StereoBuffer moved = rendered(with(still, {{Source::Sine, Control::TailLevel, 6, 2}}), input);
        for (int step = 20; step < 116; ++step) {
            const double at = step / 40.0;
            const double lagSeconds = 0.0107; // the middle of three ticks, and one to get there
            VERIFY_NEAR(levelDb(during(moved, at - 0.002, at + 0.002)) - levelDb(during(plain, at - 0.002, at + 0.002)),
                        6 * std::sin(2 * M_PI * 2 * (at - lagSeconds)), 0.1);
        }
    }

    void anEnvelopeDucksAndReturns() {
        for (const Control target : {Control::TailLevel, Control::WetLevel}) {
            const Preset still = tailWith("size=2048 decay=10s");
            const StereoBuffer input = noiseBurst(framesIn(1), framesIn(2.5), 0.5F);
            const StereoBuffer plain = rendered(still, input);
            const StereoBuffer ducked = rendered(with(still, {{Source::Envelope, target, -20}}), input);
            const auto changeDb = [&](double at) {
                return levelDb(during(ducked, at, at + 0.005)) - levelDb(during(plain, at, at + 0.005));
            };
            VERIFY_NEAR(changeDb(0.5), -20, 0.01);
            // The input is at -10.8 dB, and 250 ms take it down by 60. Halfway into the range, at -35 dB, takes 101 ms.
            // The meter and the level's smoothing each add 10 ms.
            VERIFY_NEAR(changeDb(1.101 + 0.02 - 0.0025), -10, 1.5);
            VERIFY_NEAR(changeDb(1.5), 0, 0.01);
        }
    }

    void eachWaveHasItsShape() {
        const std::vector<std::pair<Source, std::array<double, 5>>> shapes{
            {Source::Sine, {0, 0.587785, 1, -0.587785, -0.951057}},
            {Source::Triangle, {0, 0.4, 1, -0.4, -0.8}},
            {Source::Saw, {0, 0.2, 0.5, -0.8, -0.4}},
            {Source::Square, {1, 1, 1, -1, -1}}};
        constexpr std::array steps{0, 10, 25, 60, 80};
        for (const auto& [source, expected] : shapes) {
            const std::vector<double> values = course(with({}, {{source, Control::Pitch, 1}}), Control::Pitch, 2);
            for (int point = 0; point < 5; ++point)
                for (const int period : {0, 100})
                    VERIFY_NEAR(values[period + steps[point]], expected[point], 1e-5);
        }
        VERIFY_NEAR(course(with({}, {{.target = Control::Pitch, .depth = 3, .phase = 0.25}}), Control::Pitch, 0.01)[0],
                    3, 1e-9);
    }

    void timesAndFrequenciesMoveInOctavesAndStayInRange() {
        const Preset preset = with({}, {{Source::Square, Control::Decay, 1},
                                        {Source::Square, Control::Decay, 1},
                                        {Source::Square, Control::HighCut, 4},
                                        {Source::Square, Control::Tilt, 2}});
        const auto ends = [&](Control control) {
            const std::vector<double> values = course(preset, control, 1);
            return std::pair{values[10], values[60]};
        };
        QCOMPARE(ends(Control::Decay), std::pair(6800.0, 425.0));
        QCOMPARE(ends(Control::HighCut), std::pair(96'000.0, 1250.0));
        QCOMPARE(ends(Control::Tilt), std::pair(1.0, -1.0));
    }

    void randomIsASmoothLineThatFollowsTheSeed() {
        const Preset preset = with({}, {{Source::Random, Control::Pitch, 1, 5}});
        const std::vector<double> values = course(preset, Control::Pitch, 10);
        VERIFY_BETWEEN(std::ranges::max(values), 0.7, 1);
        VERIFY_BETWEEN(std::ranges::min(values), -1, -0.7);
        for (std::size_t step = 1; step < values.size(); ++step) // a smooth step of at most 2 in 20 of these
            VERIFY_NEAR(values[step], values[step - 1], 1.5 * 2 / 20);
        QVERIFY(values == course(preset, Control::Pitch, 10));
        QVERIFY(values != course(edited(preset, "seed=1"), Control::Pitch, 10));
    }

    void beatsFollowTempoAndPlace() {
        const Preset preset = with({}, {{.source = Source::Saw, .target = Control::Pitch, .depth = 1, .beats = 4}});
        VERIFY_NEAR(course(preset, Control::Pitch, 1)[50], 0.5, 1e-9); // one beat at 120
        const std::vector<double> values =
            course(preset, Control::Pitch, 1,
                   {{Control::Tempo, 60}, {.control = Control::Beat, .value = 103, .position = 6400}});
        VERIFY_NEAR(values[40], 0.2, 1e-9);
        VERIFY_NEAR(values[70], -0.4, 1e-9);
    }

    void aKeyGlidesToEachNote() {
        const Preset preset =
            with({}, {{.source = Source::Key, .target = Control::Pitch, .depth = 12, .glideMs = 200}});
        const std::vector<double> values =
            course(preset, Control::Pitch, 1, {{.control = Control::Note, .value = 67, .position = 6400}});
        QCOMPARE(values[50], 0.0);
        VERIFY_NEAR(values[60], 3.5, 1e-9);
        VERIFY_NEAR(values[70], 7, 1e-9);
    }

    void aMacroMovesWhatIsTiedToIt() {
        Preset preset = with(presetWith("macro-3=0.25"), {{Modulator::macroSource(2), Control::Pitch, 8}});
        const std::vector<double> values =
            course(preset, Control::Pitch, 1, {{.control = macroControl(2), .value = 1, .position = 6400}});
        QCOMPARE(values[49], 2.0);
        QCOMPARE(values[50], 8.0);
        preset.voices[0].modulators.push_back({Source::Square, macroControl(2), 0.25});
        QCOMPARE(course(preset, Control::Pitch, 0.1)[5], 4.0);
    }

    void aLayerSoundsAsItDidAlone() {
        Preset layer =
            with(presetWith("size=1024 wet-level=-5 decay-scale=2 pitch-offset=3 macro-2=0.5 seed=4 dry-level=off"),
                 {{Modulator::macroSource(1), Control::Tilt, 1}});
        Preset both = tailWith("tail-level=off");
        addLayer(both, layer);
        const StereoBuffer input = noiseBurst(9000, 30'000);
        VERIFY_BELOW(errorDb(rendered(both, input).view(), rendered(layer, input).view()), -100);
    }

    void layersOfDuckedHallDuckByTwelveDecibels() {
        const Preset hall = edited(PresetLibrary("/nonexistent").open("Ducked Hall").preset, "dry-level=off");
        const StereoBuffer input = noiseBurst(rate, rate);
        const auto duckingDb = [&](const Preset& preset) {
            Preset plain = preset;
            plain.modulators.clear();
            return levelDb(during(rendered(plain, input), 0.5, 1)) - levelDb(during(rendered(preset, input), 0.5, 1));
        };
        for (Preset layered = hall; layered.voices.size() <= 4; addLayer(layered, layered))
            VERIFY_NEAR(duckingDb(layered), 12, 0.01);
        Preset duplicated = hall;
        addVoice(duplicated, hall.voices[0]);
        VERIFY_NEAR(duckingDb(duplicated), 12, 0.01);
    }

    void thePresetsModulatorsOutlastItsVoices() {
        Preset space = edited(PresetLibrary("/nonexistent").open("Macro Space").preset, "macro-1=1 macro-4=0.5");
        space.voices.erase(space.voices.begin());
        QCOMPARE(course(space, Control::DecayScale, 0.01)[0], 8.0);
        QCOMPARE(course(space, Control::DryLevel, 0.01)[0], -15.0);
    }

    void aRandomOneFollowsTheSeedOfTheVoiceThatHeldIt() {
        Preset old{.voices = std::vector<Voice>(2)}; // with one seed
        old.voices[1].modulators = {{Source::Random, Control::WetLevel, 6}};
        const Preset moved = withOwnModulators(old);
        const Preset reseeded = edited(moved, "seed=4");
        QVERIFY(reseeded.voices[1].seed != 4);
        QCOMPARE(reseeded.modulators.at(0).seed.value(), reseeded.voices[1].seed);

        Preset layered;
        addLayer(layered, moved);
        QVERIFY(layered.voices[2].seed != 0);
        QCOMPARE(layered.modulators.at(0).seed.value(), layered.voices[2].seed);

        layered.voices[0].modulators = {{.source = Source::Random, .seed = 7}};
        offsetSeeds(layered, 5);
        QCOMPARE(layered.voices[0].modulators[0].seed.value(), 12);
    }

    void aNewRandomOneTakesALineOfItsOwn() {
        Preset preset;
        preset.voices[0].modulators = {{.source = Source::Random, .target = Control::Pitch, .depth = 1, .line = 1},
                                       {Source::Random, Control::Transpose, 1}};
        Rig rig;
        rig.engine.load({.decks = {preset}});
        rig.play(StereoBuffer(4800).view());
        const ControlValues values = rig.engine.valuesInForce(Deck::A, preset.voices[0].id).value();
        VERIFY_BETWEEN(std::abs(values[Control::Pitch] - values[Control::Transpose]), 0.01, 2);
    }

    void thoseThatVoicesHeldMoveWholeAndKeepTheirLines() {
        Preset old{.voices = std::vector<Voice>(3)};
        for (int index = 0; index < 3; ++index) {
            old.voices[index].seed = 100 + index;
            old.voices[index].modulators.assign(4, {Source::Square, Control::WetLevel, -1});
        }
        old.voices[0].modulators.push_back({Source::Random, Control::Pitch, 1});
        old.voices[2].modulators.push_back({Source::Random, Control::PitchOffset, 1});
        const auto firstPoint = [](std::int64_t seed) { // of a voice's fifth modulator
            return std::ldexp(static_cast<double>(scramble(scramble(scramble(seed) + 4)) >> 11U), -52) - 1;
        };

        const Preset saved = decodePreset(encodePreset(old)).preset;
        QCOMPARE(saved.modulators.size(), 13U);
        QCOMPARE(saved.voices[0].modulators.size(), 1U);
        for (Preset preset : {old, saved}) {
            QCOMPARE(course(preset, Control::WetLevel, 0.01)[0], -12.0);
            QCOMPARE(course(preset, Control::Pitch, 0.01)[0], firstPoint(100));
            QCOMPARE(course(preset, Control::PitchOffset, 0.01)[0], firstPoint(102));
            offsetSeeds(preset, 7);
            QCOMPARE(course(preset, Control::PitchOffset, 0.01)[0], firstPoint(109));
            preset = edited(preset, "seed=5");
            QCOMPARE(course(preset, Control::PitchOffset, 0.01)[0], firstPoint(preset.voices[2].seed));
        }

        Preset layered;
        addLayer(layered, old);
        addLayer(layered, saved);
        QVERIFY(layered.modulators == saved.modulators);
    }

    void aDragOfTheRateMakesNoStep() {
        for (const Control target : {Control::TailLevel, Control::WetLevel}) {
            Preset preset;
            std::vector<Modulator>& list = modulatorsFor(target, preset, 0);
            list = {{Source::Saw, isOfVoice(target) ? Control::Tilt : Control::DryLevel, 1, 7},
                    {Source::Sine, target, 6, 0.5}};
            Rig rig({.sampleRate = 12'800});
            rig.engine.load({.decks = {preset}});
            rig.play(StereoBuffer(128'000 + 1).view());
            double periods = 5;
            for (int step = 0; step < 60; ++step) { // of 50 ms
                list.back().rateHz += 0.025;
                if (step == 30) // the one that stays must not take over its phase
                    list.erase(list.begin());
                rig.engine.load({.decks = {preset}});
                rig.play(StereoBuffer(640).view());
                periods += list.back().rateHz / 20;
                VERIFY_NEAR(rig.engine.valuesInForce(Deck::A, preset.voices[0].id).value()[target],
                            defaultValue(parameterOf(target)) + 6 * std::sin(2 * M_PI * periods), 0.01);
            }
        }
    }

    void aBadModulatorIsNamed() {
        VERIFY_THROWS(validate(Preset{.modulators = {{}}}), "tail-level belongs to a voice");
        VERIFY_THROWS(validate(with({}, {{}, {.rateHz = 21}})), "Voice 1, modulator 2: rate cannot be \"21\"");
        VERIFY_THROWS(validate(with({}, {{.depth = NAN}})), "depth cannot be");
        VERIFY_THROWS(validate(with({}, {{.target = Control::Note}})), "target must be a parameter that can move");
        VERIFY_THROWS(validate(with({}, {{Source::Macro1, macroControl(1)}})), "cannot be a macro");
        VERIFY_THROWS(validate(with({}, std::vector<Modulator>(9))), "9 modulators, and the most is 8");
        VERIFY_THROWS(parseTarget("size"), "target: size cannot move");
        VERIFY_THROWS(parseSource("sinus"), "source cannot be \"sinus\"");
    }
};

SPECTRAIL_TEST(ModulatorTest)

} // namespace spectrail::test

#include "ModulatorTest.moc"
