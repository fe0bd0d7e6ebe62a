#include "app/plugin/Instance.h"
#include "tests/app/plugin/Bounce.h"
#include "tests/app/plugin/hosts/ClapHost.h"
#include "tests/app/plugin/hosts/Lv2Host.h"
#include "tests/app/plugin/hosts/Vst3Host.h"
#include "tests/support/Checks.h"
#include "tests/support/HeapWatch.h"
#include "tests/support/Scratch.h"

#include <QDir>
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

#include <fftw3.h>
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
        const auto check = [&](auto&& host) {
            for (const std::vector<int>& lengths :
                 {std::vector{64}, {500}, {8192}, {0, 1, 7, 30'000, 0, 333, 1, 4097}}) {
                host.reactivate();
                VERIFY_BELOW(errorDb(bounce(host, burst_, lengths).view(), byDefault_.view()), -80);
            }
        };
        check(Lv2Host());
        check(Vst3Host());
        check(ClapHost());
    }

    void anActivationLeavesTheHeapAndTheThreadsAlone() {
        const auto check = [&](auto&& host) {
            StereoBuffer audio = bounce(host, burst_);
            const QStringList threads = QDir("/proc/self/task").entryList();
            audio = burst_;
            QCOMPARE(heapCallsDuring([&] {
                         host.reactivate();
                         host.process(audio.view(), audio.view());
                     }),
                     0);
            QCOMPARE(QDir("/proc/self/task").entryList(), threads);
            VERIFY_BELOW(errorDb(audio.view(), byDefault_.view()), -80);
        };
        check(Lv2Host());
        check(Vst3Host());
        check(ClapHost());
    }

    void aMonoTrackFeedsBothInputs() {
        const StereoBuffer mono = tones({330}, framesIn(0.2), framesIn(0.5));
        const StereoBuffer expected = rendered({}, mono);
        const int frames = mono.frames();
        StereoBuffer output(frames);
        Vst3Host vst3;
        QVERIFY(!vst3.setChannels(2, 1) && !vst3.setChannels(6, 6) && vst3.setChannels(1, 2));
        vst3.process({mono.view().left, nullptr, frames}, output.view());
        VERIFY_BELOW(errorDb(output.view(), expected.view()), -80);

        QVERIFY(vst3.setChannels(1, 1));
        vst3.reactivate();
        clear({output.view().left, output.view().left, frames});
        vst3.process({mono.view().left, nullptr, frames}, {output.view().left, nullptr, frames});
        VERIFY_BELOW(errorDb(output.view(), expected.view()), -80);
    }

    void soDoesOneWhoseRightInputArdourLeavesUnconnected() {
        StereoBuffer audio = tones({330}, framesIn(0.2), framesIn(0.5));
        const StereoBuffer expected = rendered({}, audio);
        const StereoBuffer lent(audio.frames());
        Lv2Host().process({audio.view().left, lent.view().left, audio.frames()}, audio.view());
        VERIFY_BELOW(errorDb(audio.view(), expected.view()), -80);
    }

    void aSoundThatIsAllOnTheLeftStaysThere() {
        StereoBuffer left = burst_;
        clear({left.view().right, left.view().right, left.frames()});
        const StereoBuffer expected = rendered({}, left);
        StereoBuffer output(left.frames());
        Lv2Host().process(left.view(), output.view());
        VERIFY_BELOW(errorDb(output.view(), expected.view()), -80);
        Lv2Host inPlace;
        VERIFY_BELOW(errorDb(bounce(inPlace, left).view(), expected.view()), -80);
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
            host.deactivate(); // so that the second gets the same noise
            Vst3Host second;
            second.restore(host.save());
            VERIFY_BELOW(errorDb(bounce(second, burst_).view(), expected.view()), -80);
        }
        Lv2Host host;
        host.set(7, 1);
        VERIFY_BELOW(errorDb(bounce(host, burst_).view(), burst_.view()), -80);
    }

    void aStoredStatePlaysAlikeInEachFormat() {
        const std::string sample =
            readBytes(Path(SPECTRAIL_SOURCE) / "tests/samples/plugin-state-v1.json").toStdString();
        const plugin::PluginState state = plugin::decodeState(sample);
        Rig rig;
        rig.engine.setBlend({.crossfade = 0.25, .trims = {1, std::pow(10.0F, -2.5F / 20)}});
        rig.engine.load({.decks = {state.decks[0], state.decks[1]}});
        const StereoBuffer expected = rig.play(burst_.view(), 480);
        const auto check = [&](auto&& host, const std::string& bytes) {
            host.restore(bytes);
            VERIFY_BELOW(errorDb(bounce(host, burst_).view(), expected.view()), -80);
        };
        check(Lv2Host(), sample);
        check(Vst3Host(), sample);
        check(ClapHost(), plugin::encodeState(state));
    }

    void damagedStateComesBackAsItWas() {
        const std::string cut = stateWith(presetWith("decay=50")).substr(0, 700);
        Lv2Host lv2;
        lv2.restore(cut);
        VERIFY_BELOW(errorDb(bounce(lv2, burst_).view(), byDefault_.view()), -80);
        QCOMPARE(lv2.save(), cut);
        lv2.deactivate(); // so that the next gets the same noise
        const std::string noise(reinterpret_cast<const char*>(burst_.view().left), 20'000);
        Vst3Host vst3;
        vst3.restore(noise);
        VERIFY_BELOW(errorDb(bounce(vst3, burst_).view(), byDefault_.view()), -80);
        QVERIFY(vst3.save() == noise);
        ClapHost clap;
        clap.restore(noise);
        clap.restore("");
        QVERIFY(clap.save() == noise);
    }

    void theHostGetsEntryPointsAndNoQtOrFftw() {
        for (const auto& [binary, entries] : {std::pair{SPECTRAIL_LV2, "lv2_descriptor lv2ui_descriptor"},
                                              {SPECTRAIL_VST3, "GetPluginFactory ModuleEntry ModuleExit"},
                                              {SPECTRAIL_CLAP, "clap_entry"}}) {
            QCOMPARE(runTool("nm", {"--dynamic", "--defined-only", "--just-symbols", binary}).simplified(), entries);
            const QString libraries = runTool("ldd", {binary});
            VERIFY_CONTAINS(libraries, "libxcb");
            QVERIFY2(!libraries.contains(QRegularExpression("libQt|libcu|libfftw")), qPrintable(libraries));
        }
    }

    void theEditorLinksNoAudioOrMidiDriver() {
        const QRegularExpression drivers(R"(NEEDED +lib(jack|pulse|asound|rtaudio|rtmidi|portSMF))");
        const auto headersOf = [](const char* program) {
            return runTool("objdump", {"--private-headers", Path(SPECTRAIL_CLI).replace_filename(program)});
        };
        QVERIFY(headersOf("spectrail").contains(drivers));
        const QString editor = headersOf("spectrail-editor");
        VERIFY_CONTAINS(editor, "libQt6Quick");
        QVERIFY2(!editor.contains(drivers), qPrintable(editor));
    }

    void anotherPlugInsCleanUpOfFftwDoesNoHarm() {
        Lv2Host host;
        fftwf_cleanup();
        VERIFY_BELOW(errorDb(bounce(host, burst_).view(), byDefault_.view()), -80);
    }

    void aScanStartsNoThreadAndManyInstancesShareTheirs() {
        const auto threads = [] { return entriesOf("/proc/self/task"); };
        const auto before = threads();
        Lv2Host first(rate, SPECTRAIL_LV2, false);
        first.restore(first.save());
        QVERIFY(threads() <= before);

        std::vector<Lv2Host> hosts(32);
        const auto seeded = [](std::size_t track) { return presetWith("seed=" + std::to_string(track)); };
        for (std::size_t track = 0; track < hosts.size(); ++track)
            hosts[track].restore(stateWith(seeded(track)));
        std::vector<StereoBuffer> tracks(hosts.size(), burst_);
        for (int at = 0; at < burst_.frames(); at += 480)
            for (std::size_t track = 0; track < tracks.size(); ++track)
                hosts[track].process(tracks[track].view().slice(at, 480), tracks[track].view().slice(at, 480));
        VERIFY_BETWEEN(threads() - before, 1, 3.0 * std::thread::hardware_concurrency() + 5);
        for (std::size_t track = 0; track < tracks.size(); ++track)
            VERIFY_BELOW(errorDb(tracks[track].view(), rendered(seeded(track), burst_).view()), -80);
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
