#include "tests/gpu/trial/Trial.h"

#include "engine/Engine.h"
#include "engine/base/Threads.h"
#include "engine/base/Units.h"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstdint>
#include <deque>
#include <future>
#include <iostream>
#include <string>
#include <thread>
#include <vector>

namespace spectrail::trial {
namespace {

constexpr int bufferFrames = 256;

/// Calls the engine at the pace of an audio device, and times each hop from its last frame of input until its tails are
/// finished. So the time includes waking up, changes of voices, meters and checkpoints.
class PacedPlayer {
public:
    PacedPlayer(Engine& engine, const StereoBuffer& input, int hop) : engine_(engine), input_(input), hop_(hop) {}

    /// Returns the hops' times in seconds, in rising order.
    std::vector<double> play(double seconds) {
        const Stopwatch watch;
        std::vector<double> times;
        StereoBuffer output(bufferFrames);
        for (int buffers = 1; watch.seconds() < seconds; ++buffers) {
            const auto at = static_cast<int>(position_ % (input_.frames() - bufferFrames));
            engine_.process(input_.view().slice(at, bufferFrames), output.view());
            for (Position end = (position_ / hop_ + 1) * hop_; end <= position_ + bufferFrames; end += hop_)
                pending_.push_back({end, watch.seconds()});
            position_ += bufferFrames;
            while (watch.seconds() < 1.0 * buffers * bufferFrames / sampleRate)
                collect(watch, times);
        }
        while (!pending_.empty())
            collect(watch, times);
        std::ranges::sort(times);
        return times;
    }

private:
    struct Hop {
        Position end;
        double fedSeconds;
    };

    void collect(const Stopwatch& watch, std::vector<double>& times) {
        std::this_thread::sleep_for(std::chrono::microseconds(50));
        if (pending_.empty())
            return;
        const EngineStatus status = engine_.status();
        if (!status.failure.empty())
            throw Error(status.failure);
        for (; !pending_.empty() && pending_.front().end <= status.groups.front().finished; pending_.pop_front())
            times.push_back(watch.seconds() - pending_.front().fedSeconds);
    }

    Engine& engine_;
    const StereoBuffer& input_;
    int hop_;
    Position position_ = 0;
    std::deque<Hop> pending_;
};

/// The engine's control thread. Every 0.4 s it takes four voices away, or adds four new ones. Returns how many of
/// those changes the GPU was not ready for in time, so that the CPU played meanwhile.
int comeAndGo(const Compute& compute, Engine& engine, Preset preset, const std::atomic<bool>& isChanging,
              const std::future<std::string>& measured) {
    const std::vector<Voice> last(preset.voices.end() - 4, preset.voices.end());
    int detours = 0;
    for (int step = 0, changes = 0; measured.wait_for(std::chrono::milliseconds(40)) != std::future_status::ready;
         ++step) {
        engine.maintain();
        if (!isChanging || step % 10 != 0)
            continue;
        if (++changes % 2 == 1)
            preset.voices.resize(preset.voices.size() - last.size());
        else
            std::ranges::for_each(last, [&](const Voice& voice) { addVoice(preset, voice); });
        engine.load({.decks = {preset}, .watch = Scene::Watch{}}, bufferFrames);
        detours += compute.description().find("CPU") == std::string::npos ? 0 : 1;
    }
    return detours;
}

std::string inMs(double seconds) {
    return formatFixed(1000 * seconds, 1) + " ms";
}

std::string measure(const Settings& settings, Compute& compute, Engine& engine, int hop,
                    std::atomic<bool>& isChanging) {
    const StereoBuffer input = inputOf(settings, 20);
    PacedPlayer player(engine, input, hop);
    const Stopwatch sinceStart;
    while (compute.description().find("getting ready") != std::string::npos)
        player.play(0.1);
    requireNoFailure(compute);
    if (compute.description().find("CPU") != std::string::npos)
        throw Error("The voices are not on the GPU. " + compute.description());
    const double startSeconds = sinceStart.seconds();
    player.play(1); // the tail delay settles
    const std::int64_t lateBefore = engine.status().lateBlocks;
    const std::string ready =
        "on the GPU after " + formatFixed(startSeconds, 1) + " s and " + std::to_string(lateBefore) + " late";
    std::cout << ready << std::endl;

    isChanging = true;
    const std::vector<double> changing = player.play(settings.small ? 1 : 8);
    isChanging = false;
    const std::int64_t late = engine.status().lateBlocks - lateBefore;
    std::this_thread::sleep_for(std::chrono::seconds(1)); // the card lowers its clocks
    const std::vector<double> afterIdle = player.play(0.5);
    requireNoFailure(compute);
    return ready + "; a hop of " + inMs(1.0 * hop / sampleRate) + " takes " + inMs(changing.at(changing.size() / 2)) +
           ", at worst " + inMs(changing.back()) + ", after an idle second " +
           inMs(afterIdle.at(afterIdle.size() - 1)) + "; " + std::to_string(late) + " late";
}

} // namespace

/// It chooses the back end as the app does, so the CPU plays first. A small case would never leave the CPU that way,
/// and nor would the full one with many more than 16 threads.
std::string playLive(const Settings& settings) {
    const Preset preset = caseNamed("256-short-window", settings.small).preset;
    Compute compute({.backend = settings.small ? BackendChoice::Cuda : BackendChoice::Auto,
                     .threads = std::min(usableCores(), 16),
                     .live = true});
    Engine engine({.sampleRate = sampleRate, .live = true}, compute.tailBackend(), compute.pool());
    engine.load({.decks = {preset}, .watch = Scene::Watch{}}, bufferFrames);

    std::atomic<bool> isChanging = false;
    std::future<std::string> measured = std::async(std::launch::async, [&] {
        return measure(settings, compute, engine, preset.voices[0].hopSamples(), isChanging);
    });
    const int detours = comeAndGo(compute, engine, preset, isChanging, measured);
    return measured.get() + ", " + std::to_string(detours) + " changes by way of the CPU";
}

} // namespace spectrail::trial
