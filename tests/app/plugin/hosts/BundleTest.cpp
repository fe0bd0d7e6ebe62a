#include "app/plugin/Instance.h"
#include "tests/app/plugin/Bounce.h"
#include "tests/app/plugin/hosts/Lv2Host.h"
#include "tests/app/plugin/hosts/Vst3Host.h"
#include "tests/support/Checks.h"
#include "tests/support/Scratch.h"

#include <QObject>
#include <QRegularExpression>
#include <QString>
#include <QStringList>

#include <cmath>
#include <filesystem>
#include <iterator>
#include <string>
#include <thread>
#include <tuple>
#include <utility>
#include <vector>

#include <malloc.h>

namespace spectrail::test {

class BundleTest : public QObject {
    Q_OBJECT

    const StereoBuffer burst_ = noiseBurst(framesIn(0.3), framesIn(1));
    const StereoBuffer byDefault_ = rendered({}, burst_);

    static std::ptrdiff_t entriesOf(const char* folder) {
        return std::distance(std::filesystem::directory_iterator(folder), {});
    }

    static double heapBytes() {
        const struct mallinfo2 heap = mallinfo2();
        return static_cast<double>(heap.uordblks + heap.hblkhd);
    }

private slots:
    void aBounceEqualsARenderAtAnyBlockLength() {
        Lv2Host lv2;
        for (const std::vector<int>& lengths : {std::vector{64}, {500}, {8192}, {0, 1, 7, 30'000, 0, 333, 1, 4097}}) {
            lv2.reactivate();
            VERIFY_BELOW(errorDb(bounce(lv2, burst_, lengths).view(), byDefault_.view()), -80);
            Vst3Host vst3;
            VERIFY_BELOW(errorDb(bounce(vst3, burst_, lengths).view(), byDefault_.view()), -80);
        }
    }

    void aMonoTrackFeedsBothInputs() {
        const StereoBuffer mono = tones({330}, framesIn(0.2), framesIn(0.5));
        StereoBuffer output(mono.frames());
        Vst3Host().process({mono.view().left, nullptr, mono.frames()}, output.view());
        VERIFY_BELOW(errorDb(output.view(), rendered({}, mono).view()), -80);
        output = mono;
        Lv2Host().process({output.view().left, output.view().left, mono.frames()}, output.view());
        VERIFY_BELOW(errorDb(output.view(), rendered({}, mono).view()), -80);
    }

    void eachParameterSoundsAsItsKeyFromTheFirstSample() {
        Preset preset;
        preset.voices[0].modulators = {{.source = Modulator::macroSource(7), .target = Control::HighCut, .depth = -4}};
        for (const auto& [id, value, assignment] : {std::tuple{0, -20.0F, "dry-level=-20"},
                                                    {1, 6, "wet-level=6"},
                                                    {2, 0.25, "decay-scale=0.25"},
                                                    {3, 7, "pitch-offset=7"},
                                                    {4, 1, "freeze=on"},
                                                    {15, 1, "macro-8=1"}}) {
            const StereoBuffer expected = rendered(edited(preset, assignment), burst_);
            VERIFY_ABOVE(errorDb(byDefault_.view(), expected.view()), -30);
            Lv2Host host;
            host.restore(stateWith(preset));
            host.set(id, value);
            VERIFY_BELOW(errorDb(bounce(host, burst_).view(), expected.view()), -80);
            Vst3Host second;
            second.restore(host.save());
            VERIFY_BELOW(errorDb(bounce(second, burst_).view(), expected.view()), -80);
        }
        Lv2Host host;
        host.set(7, 1);
        VERIFY_BELOW(errorDb(bounce(host, burst_).view(), burst_.view()), -80);
    }

    void automationThatStartsAtTheDefaultOverridesTheSavedValue() {
        Lv2Host host;
        host.restore(stateWith(presetWith("dry-level=-21")));
        host.set(0, -6);
        VERIFY_BELOW(errorDb(bounce(host, burst_).view(), byDefault_.view()), -80);
    }

    void aNoteBendsTheTail() {
        Preset preset = tailWith("freeze=on");
        preset.voices[0].modulators = {{.source = Modulator::Source::Key, .target = Control::Pitch, .depth = 12}};
        Lv2Host host;
        host.restore(stateWith(preset));
        const StereoBuffer output = bounce(host, tones({440}, framesIn(0.3), framesIn(2)), {480}, [&](int at) {
            if (at == framesIn(1))
                host.sendNote(100, 72);
        });
        VERIFY_ABOVE(PowerSpectrum(during(output, 0.5, 1)).shareBetween(400, 480), 0.9);
        VERIFY_ABOVE(PowerSpectrum(during(output, 1.5, 2)).shareBetween(800, 960), 0.9);
    }

    void beatsFollowTheHostsTempoAndPosition() {
        Preset preset = presetWith("er-level=off tail-level=off");
        preset.voices[0].modulators = {{.target = Control::DryLevel, .depth = 6, .beats = 16}};
        Lv2Host host;
        host.restore(stateWith(preset));
        host.sendTransport(240, 2, 1); // beat 9, and 4 beats a second
        const StereoBuffer noise = noiseBurst(framesIn(2.2), framesIn(2.2));
        const StereoBuffer output = bounce(host, noise, {500, 77});
        for (int step = 1; step < 100; ++step) {
            const double at = 0.02 * step;
            VERIFY_NEAR(levelDb(during(output, at, at + 0.02)) - levelDb(during(noise, at, at + 0.02)),
                        -6 + 6 * std::sin(2 * M_PI * (9 + 4 * at) / 16), 0.3);
        }
    }

    void vst3TellsItsParametersAndAnEndlessTail() {
        Vst3Host host;
        QCOMPARE(host.tailFrames(), UINT32_MAX);
        QCOMPARE(host.latencyFrames(), 0U);
        std::vector<std::string> expected{"0 Current Program ", "1 Dry dB",          "2 Wet dB",
                                          "3 Decay scale ",     "4 Pitch offset st", "5 Freeze ",
                                          "6 Gate closed ",     "7 Crossfade ",      "8 Bypass "};
        for (int macro = 1; macro <= 8; ++macro)
            expected.push_back(std::to_string(8 + macro) + " Macro " + std::to_string(macro) + " ");
        QCOMPARE(host.parameters(), expected);
        VERIFY_NEAR(host.valueAt(3, 0.5), 1, 1e-6);
        host.set(0, 1);
        host.set(1, 0.5);
        const Preset saved = plugin::decodeState(host.save()).decks[0];
        QCOMPARE(saved.name, plugin::programs().back().name);
        QCOMPARE(saved.dryLevelDb, -24.0);
    }

    void lv2ListsEveryFactoryPresetWhole() {
        const QString turtle = readBytes(Path(SPECTRAIL_LV2).replace_filename("presets.ttl"));
        const QStringList parts = turtle.split("\"\"\"");
        QVERIFY2(!turtle.contains('\\'), "DPF does not escape for Turtle, so keep quotes out of the factory presets");
        QCOMPARE(parts.size(), 2 * std::ssize(plugin::programs()) + 1);
        for (int index = 0; const Preset& preset : plugin::programs())
            QVERIFY(plugin::decodeState(parts[2 * index++ + 1].toStdString()).decks[0] == preset);
    }

    void aStoredStatePlaysAlikeInBothFormats() {
        const std::string sample =
            readBytes(Path(SPECTRAIL_SOURCE) / "tests/samples/plugin-state-v1.json").toStdString();
        const plugin::PluginState state = plugin::decodeState(sample);
        Rig rig;
        rig.engine.setBlend({.crossfade = 0.25, .trims = {1, std::pow(10.0F, -2.5F / 20)}});
        rig.engine.load({.decks = {state.decks[0], state.decks[1]}});
        const StereoBuffer expected = rig.play(burst_.view(), 480);
        Lv2Host lv2;
        Vst3Host vst3;
        lv2.restore(sample);
        vst3.restore(sample);
        VERIFY_BELOW(errorDb(bounce(lv2, burst_).view(), expected.view()), -80);
        VERIFY_BELOW(errorDb(bounce(vst3, burst_).view(), expected.view()), -80);
    }

    void damagedStateComesBackAsItWas() {
        const std::string cut = stateWith(presetWith("decay=50")).substr(0, 700);
        Lv2Host lv2;
        lv2.restore(cut);
        VERIFY_BELOW(errorDb(bounce(lv2, burst_).view(), byDefault_.view()), -80);
        QCOMPARE(lv2.save(), cut);
        const std::string noise(reinterpret_cast<const char*>(burst_.view().left), 20'000);
        Vst3Host vst3;
        vst3.restore(noise);
        VERIFY_BELOW(errorDb(bounce(vst3, burst_).view(), byDefault_.view()), -80);
        QVERIFY(vst3.save() == noise);
    }

    void theHostGetsEntryPointsAndNoQt() {
        for (const auto& [binary, entries] : {std::pair{SPECTRAIL_LV2, "lv2_descriptor lv2ui_descriptor"},
                                              {SPECTRAIL_VST3, "GetPluginFactory ModuleEntry ModuleExit"}}) {
            QCOMPARE(runTool("nm", {"--dynamic", "--defined-only", "--just-symbols", binary}).simplified(), entries);
            const QString libraries = runTool("ldd", {binary});
            VERIFY_CONTAINS(libraries, "libfftw3f");
            QVERIFY2(!libraries.contains(QRegularExpression("libQt|libcu")), qPrintable(libraries));
        }
    }

    void aScanStartsNoThreadAndManyInstancesShareTheirs() {
        const auto threads = [] { return entriesOf("/proc/self/task"); };
        const auto before = threads();
        Lv2Host first(rate, SPECTRAIL_LV2, false);
        first.restore(first.save());
        QVERIFY(threads() <= before);

        std::vector<Lv2Host> hosts(32);
        std::vector<StereoBuffer> tracks(hosts.size(), burst_);
        for (int at = 0; at < burst_.frames(); at += 480)
            for (std::size_t track = 0; track < tracks.size(); ++track)
                hosts[track].process(tracks[track].view().slice(at, 480), tracks[track].view().slice(at, 480));
        VERIFY_BETWEEN(threads() - before, 1, 3.0 * std::thread::hardware_concurrency() + 4);
        for (const StereoBuffer& track : tracks)
            VERIFY_BELOW(errorDb(track.view(), byDefault_.view()), -80);
    }

    void twoHundredRoundsLeaveNothingBehind() {
        const StereoBuffer input = noiseBurst(6000, 6000);
        const auto rounds = [&](int count, int sampleRate) {
            for (int round = 0; round < count; ++round) {
                Lv2Host host(sampleRate);
                bounce(host, input, {2000});
            }
        };
        const auto threads = entriesOf("/proc/self/task");
        const auto files = entriesOf("/proc/self/fd");
        rounds(2, 44'100);
        const double bytes = heapBytes();
        rounds(100, rate);
        {
            const std::jthread other(rounds, 50, 44'100);
            rounds(50, rate);
        }
        QVERIFY(eventually([&] { return entriesOf("/proc/self/task") <= threads; }));
        QCOMPARE(entriesOf("/proc/self/fd"), files);
        VERIFY_BELOW(heapBytes() - bytes, 100'000); // the C library keeps a little for each thread
    }
};

SPECTRAIL_TEST(BundleTest)

} // namespace spectrail::test

#include "BundleTest.moc"
