#include "tests/app/plugin/Bounce.h"
#include "tests/app/plugin/hosts/ClapHost.h"
#include "tests/app/plugin/hosts/Lv2Host.h"
#include "tests/app/plugin/hosts/Vst3Host.h"
#include "tests/support/Checks.h"
#include "tests/support/Holding.h"

#include <QObject>

#include <cmath>
#include <functional>
#include <vector>

namespace spectrail::test {

class HostEventsTest : public QObject {
    Q_OBJECT

    const StereoBuffer noise_ = noiseBurst(framesIn(0.7), framesIn(1));
    const std::vector<std::vector<int>> blockLengths_{
        {1, 64}, {500}, {4096}, {48'000}, {0, 1, 7, 3000, 0, 333, 1, 4097}};

    /// Macro 1 and an LFO move the tail, so that a modulator that is read at the wrong time shows.
    static Preset moving() {
        Preset preset = presetWith("size=1024 er-level=-6");
        preset.voices[0].modulators = {{.source = Modulator::macroSource(0), .target = Control::Pitch, .depth = 12},
                                       {.target = Control::Pitch, .depth = 1, .rateHz = 3}};
        return preset;
    }

    /// What `--automate` gives for the song's curves.
    StereoBuffer automated(const Song& song, bool steps) const {
        Scene scene{.decks = {moving()}};
        for (const Song::Curve& curve : song.curves) {
            Automation& automation =
                scene.automation.emplace_back(Automation{controlOf(plugin::hostParameter(curve.id))});
            for (const Song::Point& point : curve.points) {
                if (steps && !automation.points.empty())
                    automation.points.push_back({1.0 * point.frame / rate, automation.points.back().value});
                automation.points.push_back({1.0 * point.frame / rate, point.value});
            }
        }
        return renderedScene(scene, noise_);
    }

    template <class Host>
    void checkAtAnyBlockLength(const Song& song, const StereoBuffer& expected) const {
        VERIFY_ABOVE(errorDb(rendered(moving(), noise_).view(), expected.view()), -30);
        for (const std::vector<int>& lengths : blockLengths_) {
            Host host;
            host.restore(stateWith(moving()));
            host.song = song;
            VERIFY_BELOW(errorDb(bounce(host, noise_, lengths).view(), expected.view()), -80);
        }
    }

    static Preset pulsing() {
        Preset preset = presetWith("er-level=off tail-level=off");
        preset.voices[0].modulators = {{.target = Control::DryLevel, .depth = 6, .beats = 16}};
        return preset;
    }

    /// From beat 9 on, at 4 beats a second.
    template <class Host>
    static void checkPulse(Host& host, const std::function<void(int)>& between = {}) {
        host.restore(stateWith(pulsing()));
        const StereoBuffer noise = noiseBurst(framesIn(2.2), framesIn(2.2));
        const StereoBuffer output = bounce(host, noise, {500, 100}, between);
        for (int step = 1; step < 100; ++step) {
            const double at = 0.02 * step;
            VERIFY_NEAR(levelDb(during(output, at, at + 0.02)) - levelDb(during(noise, at, at + 0.02)),
                        -6 + 6 * std::sin(2 * M_PI * (9 + 4 * at) / 16), 0.3);
        }
    }

private slots:
    void vst3LinesEqualARender() {
        const Song song{{{plugin::Dry, {{0, -6}, {1000, -6}, {9001, -30}, {9100, 0}}},
                         {plugin::Wet, {{0, -12}, {20'000, 3}, {20'000, -20}, {30'000, 0}}},
                         {plugin::DecayScale, {{0, 0.5}, {40'000, 4}}},
                         {plugin::PitchOffset, {{0, 0}, {5003, 0}, {35'000, -7.3}}},
                         {plugin::FirstMacro, {{0, 0.1}, {12'345, 0.1}, {44'000, 0.9}}}}};
        checkAtAnyBlockLength<Vst3Host>(song, automated(song, false));
    }

    void vst3StepsEqualARender() {
        const Song song{{{plugin::Freeze, {{0, 0}, {30'001, 0}, {30'001, 1}}},
                         {plugin::FirstMacro, {{0, 0}, {8100, 0}, {8100, 0.5}}}}};
        Song byNeighbours = song;
        for (Song::Curve& curve : byNeighbours.curves)
            --curve.points[1].frame;
        checkAtAnyBlockLength<Vst3Host>(song, automated(song, false));
        checkAtAnyBlockLength<Vst3Host>(byNeighbours, automated(song, false));
    }

    void clapStepsEqualARender() {
        Song song{{{plugin::Dry, {{0, -6}, {1000, -30}, {1100, 0}}},
                   {plugin::Freeze, {{0, 0}, {30'001, 1}}},
                   {plugin::FirstMacro, {}}}};
        for (int frame = 0; frame < 44'000; frame += 13) // more than the engine's queue holds
            song.curves.back().points.push_back({frame, frame / 44'000.0});
        checkAtAnyBlockLength<ClapHost>(song, automated(song, true));
    }

    void theCrossfaderAndBypassDoNotDependOnTheBlocks() {
        const auto played = [&](const std::vector<int>& lengths) {
            Vst3Host host;
            host.restore(plugin::encodeState({.decks = {Preset{}, presetWith("size=512")}}));
            host.song = {{{plugin::Crossfade, {{0, 0}, {1000, 0}, {20'000, 1}}},
                          {plugin::Bypass, {{0, 0}, {29'999, 0}, {30'000, 1}}}}};
            return bounce(host, noise_, lengths);
        };
        const StereoBuffer whole = played({48'000});
        VERIFY_BELOW(errorDb(during(whole, 0.5, 0.62), during(rendered(presetWith("size=512"), noise_), 0.5, 0.62)),
                     -80);
        VERIFY_BELOW(errorDb(during(whole, 0.66, 0.7), during(noise_, 0.66, 0.7)), -80);
        for (const std::vector<int>& lengths : blockLengths_)
            VERIFY_BELOW(errorDb(played(lengths).view(), whole.view()), -80);
    }

    void automationThatStartsAtTheDefaultOverridesTheSavedValue() {
        Lv2Host host;
        host.restore(stateWith(presetWith("dry-level=-21")));
        host.set(0, -6);
        VERIFY_BELOW(errorDb(bounce(host, noise_).view(), rendered({}, noise_).view()), -80);
    }

    void aNoteBendsTheTail() {
        Preset preset = tailWith("freeze=on");
        preset.voices[0].modulators = {{.source = Modulator::Source::Key, .target = Control::Pitch, .depth = 12}};
        const auto check = [&](auto& host, const std::function<void(int)>& between) {
            host.restore(stateWith(preset));
            const StereoBuffer output = bounce(host, tones({440}, framesIn(0.3), framesIn(2)), {480}, between);
            VERIFY_ABOVE(PowerSpectrum(during(output, 0.5, 1)).shareBetween(400, 480), 0.9);
            VERIFY_ABOVE(PowerSpectrum(during(output, 1.5, 2)).shareBetween(800, 960), 0.9);
        };
        Lv2Host lv2;
        check(lv2, [&](int at) {
            if (at == framesIn(1))
                lv2.sendNote(100, 72);
        });
        Vst3Host vst3;
        ClapHost clap;
        vst3.song = clap.song = {.notes = {{framesIn(1) + 100, 72}}};
        check(vst3, {});
        check(clap, {});
    }

    void notesPlayTheKeysAsInARender() {
        const Preset preset = edited(holdingTones({440}), "keys=on");
        const StereoBuffer expected =
            playedAlone(preset, 2, {at(0.1, keyEvent(60, 1)), at(0.5, keyEvent(67, 1)), at(1, keyEvent(60, 0))});
        const Song song{.notes = {{framesIn(0.1), 60}, {framesIn(0.5), 67}, {framesIn(1), -60}}};
        const auto check = [&](auto& host, const std::function<void(int)>& between) {
            host.restore(stateWith(preset));
            VERIFY_BELOW(errorDb(bounce(host, StereoBuffer(2 * rate), {480}, between).view(), expected.view()), -80);
        };
        Lv2Host lv2;
        check(lv2, [&](int frame) {
            for (const Song::Point& note : song.notes)
                if (note.frame == frame)
                    lv2.sendNote(0, static_cast<int>(note.value));
        });
        lv2.deactivate(); // one at a time, so that all get the same noise
        const auto checkSong = [&](auto&& host) {
            host.song = song;
            check(host, {});
        };
        checkSong(Vst3Host());
        checkSong(ClapHost());
    }

    void vst3BringsThePedalAndTheWheel() {
        Vst3Host host;
        host.restore(stateWith(edited(holdingTones({440}), "keys=on")));
        host.song = {.notes = {{1000, 60}, {2000, -60}}};
        host.sendController(64, 1);
        host.sendController(129, 0);
        VERIFY_NEAR(PowerSpectrum(during(bounce(host, StereoBuffer(2 * rate)), 1.3, 2)).centroidHz(), 392, 4);
        host.sendController(64, 0);
        QCOMPARE(peakLevel(during(bounce(host, StereoBuffer(2 * rate)), 1.5, 2)), 0.0);
    }

    void beatsFollowTheHostsTempoAndPosition() {
        Lv2Host lv2;
        lv2.sendTransport(240, 2, 1);
        checkPulse(lv2);
        Vst3Host vst3;
        ClapHost clap;
        vst3.song = clap.song = {.tempoBpm = 240, .firstBeat = 9};
        checkPulse(vst3);
        checkPulse(clap);
    }

    void lv2BeatsFollowArdourWhoseTempoCountsAnotherNoteValue() {
        for (const double pulseQuarters : {0.5, 2.0})
            for (const double beatUnit : {4, 8}) {
                Lv2Host host;
                checkPulse(host, [&](int at) {
                    const double quarters = std::round(1920 * (9 + 4.0 * at / rate)) / 1920;
                    const double beats = std::floor(std::fmod(quarters, 3) * beatUnit / 4);
                    host.sendPosition({{"frame", at},
                                       {"speed", 1},
                                       {"bar", std::floor(quarters / 3)},
                                       {"barBeat", beats + std::fmod(quarters, 4 / beatUnit)},
                                       {"beatsPerBar", 3 * beatUnit / 4},
                                       {"beatUnit", beatUnit},
                                       {"beatsPerMinute", 240 / pulseQuarters}},
                                      true);
                });
            }
    }

    void lv2BeatsRunOnThroughAChangeOfMetre() {
        Lv2Host host;
        host.sendTransport(240, 2, 1);
        checkPulse(host, [&](int at) {
            if (at == framesIn(0.75)) // beat 12
                host.sendTransport(480, 3, 0, 7, 8);
            if (at == framesIn(1.75)) // beat 16
                host.sendTransport(480, 4, 1, 7, 8);
        });
    }
};

SPECTRAIL_TEST(HostEventsTest)

} // namespace spectrail::test

#include "HostEventsTest.moc"
