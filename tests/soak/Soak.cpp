// Plays live on a JACK server of its own with random edits, freezes, notes and takes, and checks that memory stays
// flat. Use: spectrail-soak [MINUTES]

#include "app/audio/live/Session.h"
#include "app/presets/PresetLibrary.h"
#include "tests/support/Rig.h"
#include "tests/support/Servers.h"

#include <QCoreApplication>
#include <QString>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <memory>
#include <random>
#include <thread>
#include <vector>

#include <unistd.h>

namespace spectrail::test {
namespace {

double residentMegabytes() {
    double pages = 0;
    std::ifstream("/proc/self/statm") >> pages >> pages;
    return pages * static_cast<double>(sysconf(_SC_PAGESIZE)) / 1e6;
}

class Soak {
public:
    Soak() {
        session_.bay().player.open(std::make_unique<AudioReader>(recording("loop_tabla")));
        session_.bay().player.setLoop({.enabled = true});
        session_.bay().player.setPlaying(true);
        session_.load(scene_);
        session_.open({.api = "jack"});
    }

    /// Plays for a minute, and returns the median of the memory in use.
    double minute() {
        std::vector<double> megabytes;
        for (int tick = 0; tick < 600; ++tick) {
            std::this_thread::sleep_for(std::chrono::milliseconds(100));
            act();
            collect();
            megabytes.push_back(residentMegabytes());
        }
        std::ranges::sort(megabytes);
        return megabytes[megabytes.size() / 2];
    }

    int actions = 0;
    int takes = 0;
    int sounds = 0;
    int faults = 0;

private:
    void act() {
        Preset& preset = *scene_.decks[random_() % 2];
        const Preset before = preset;
        const auto choice = random_() % 100;
        if (choice >= 56 || session_.status().state != SessionStatus::State::Running)
            return;
        ++actions;
        if (choice < 20)
            static_cast<VoiceParameters&>(preset.voices[random_() % preset.voices.size()]) = randomVoice(random_, 8192);
        else if (choice < 24)
            preset = library_.open(library_.entries()[random_() % library_.entries().size()].name()).preset;
        else if (choice < 27)
            addVoice(preset, preset.voices.front());
        else if (choice < 35)
            session_.setBlend({.crossfade = static_cast<float>(random_() % 2)}, random_() % 2 == 0);
        else if (choice < 37)
            session_.bay().player.seek(static_cast<double>(random_() % 10));
        else if (choice < 38)
            ++scene_.epoch;
        else if (choice < 40)
            toggleTake();
        else if (choice < 44)
            preset = edited(preset, preset.voices[0].holds() ? "freeze=off" : "freeze=on gate=closed");
        else
            session_.send(keyEvent(static_cast<int>(36 + random_() % 12 * 4), static_cast<float>(random_() % 2)));
        dropSoundsAfterSwitching(before, preset);
        session_.load(scene_);
    }

    void toggleTake() {
        Recorder& recorder = session_.bay().recorder;
        if (recorder.isRecording())
            return recorder.stop();
        const Path path = datedTakePath(folder_.path(), "soak", takes % 2 == 0 ? ".wav" : ".flac");
        recorder.start(std::make_unique<TakeFile>(path, AudioFormat(path, {}), rate, usualRefuges()), rate);
    }

    void collect() {
        for (const Capture& capture : session_.collectCaptures())
            sounds += applyCapture(capture, *scene_.decks[indexOf(capture.deck)]) ? 1 : 0;
        if (const std::shared_ptr<SignalPath> path = session_.path())
            path->scope()->takeColumns();
        for (const Notice& notice : session_.takeNotices()) {
            std::cout << notice.text << '\n';
            ++faults;
        }
        for (const Take& take : session_.bay().recorder.takeFinished()) {
            const StereoBuffer audio = readSound(take.file).audio;
            const bool whole = take.problem.empty() && std::abs(audio.frames() - take.seconds * rate) < 1;
            faults += whole && peakLevel(audio.view()) <= 1 ? 0 : 1;
            ++takes;
            std::filesystem::remove(take.file);
        }
    }

    JackServer jack_;
    Scratch folder_;
    PresetLibrary library_{folder_ / "presets"};
    std::mt19937 random_{1};
    Scene scene_{.decks = {Preset{}, Preset{}}, .watch = Scene::Watch{}};
    Compute compute_{{.live = true}};
    Session session_{compute_, {.scope = true, .persistent = true}};
};

bool soakFor(int minutes) {
    Soak soak;
    std::vector<double> megabytes;
    for (int minute = 1; minute <= minutes; ++minute) {
        megabytes.push_back(soak.minute());
        std::cout << "minute " << minute << ": " << std::lround(megabytes.back()) << " MB, " << soak.actions
                  << " actions, " << soak.takes << " takes, " << soak.sounds << " held sounds, " << soak.faults
                  << " faults" << std::endl;
    }
    // The first quarter fills the buffers and the allocator's pools.
    const int quarter = minutes / 4;
    const double early = *std::max_element(megabytes.begin() + quarter, megabytes.begin() + quarter + quarter);
    const double late = *std::max_element(megabytes.end() - quarter, megabytes.end());
    std::cout << "last quarter against the second: " << late / early << std::endl;
    return soak.faults == 0 && soak.takes > 0 && soak.sounds > 0 && late < 1.1 * early;
}

} // namespace
} // namespace spectrail::test

int main(int argc, char** argv) {
    const spectrail::test::PrivateHome home;
    const QCoreApplication application(argc, argv);
    return spectrail::test::soakFor(argc > 1 ? std::max(4, QString(argv[1]).toInt()) : 20) ? 0 : 1;
}
