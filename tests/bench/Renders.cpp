// Whole renders of the presets that people use: on one thread, on two, and as they would go on sixteen.

#include "app/presets/PresetLibrary.h"
#include "app/presets/core/PresetStorage.h"
#include "tests/bench/EngineWork.h"
#include "tests/support/Scratch.h"

#include <algorithm>
#include <array>
#include <chrono>
#include <filesystem>
#include <memory>
#include <string>
#include <thread>
#include <vector>

#include <dlfcn.h>
#include <ladspa.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

namespace spectrail::bench {
namespace {

constexpr const char* zitaFile = "/usr/lib/ladspa/zita-reverbs.so";

Preset copiesOf(const std::string& name, std::size_t voices) {
    Preset preset = PresetLibrary("/nonexistent").open(name).preset;
    while (preset.voices.size() < voices)
        addVoice(preset, preset.voices.front());
    return preset;
}

/// Not through Child, whose folder, wrapper and polling would count for a tenth of a short render.
void runToEnd(std::vector<std::string> words) {
    std::vector<char*> pointers(words.size() + 1);
    std::ranges::transform(words, pointers.begin(), [](std::string& word) { return word.data(); });
    pid_t child = 0;
    int status = 0;
    if (posix_spawnp(&child, pointers[0], nullptr, nullptr, pointers.data(), environ) != 0 ||
        waitpid(child, &status, 0) != child || status != 0)
        throw Error(words[0] + " failed.");
}

/// The program from start to exit, from float WAV to float WAV, with no tail after the input.
class Program {
public:
    Program(const Preset& preset, double seconds) : frames_(test::framesIn(seconds)) {
        test::writeSound(folder_ / "in.wav", test::noiseBurst(frames_, frames_, 0.02F).view());
        writePresetFile(folder_ / "preset.json", preset, false);
    }

    /// Its time counts as that of `frames`, if they are given.
    Work on(int threads, double frames = 0) const {
        return {[this, threads] { render(threads, "out.wav"); }, frames > 0 ? frames : frames_,
                [this] { removeResults(); }};
    }

    Work twiceSideBySide() const {
        return {[this] {
                    const std::jthread other([this] { render(1, "other.wav"); });
                    render(1, "out.wav");
                },
                2.0 * frames_, [this] { removeResults(); }};
    }

    /// Fons Adriaensen's zita-rev1 on the same file, in ffmpeg.
    Work zitaInFfmpeg() const {
        return {[this] {
                    runToEnd({"ffmpeg", "-nostdin", "-v", "error", "-threads", "1", "-filter_threads", "1", "-i",
                              folder_ / "in.wav", "-af", std::string("ladspa=f=") + zitaFile + ":p=zita-reverb", "-c:a",
                              "pcm_f32le", folder_ / "out.wav"});
                },
                1.0 * frames_, [this] { removeResults(); }};
    }

private:
    void render(int threads, const std::string& output) const {
        runToEnd({SPECTRAIL_CLI, "render", folder_ / "in.wav", folder_ / output, "--preset", folder_ / "preset.json",
                  "--tail", "0", "--threads", std::to_string(threads), "--backend", "cpu"});
    }

    void removeResults() const {
        for (const char* name : {"out.wav", "other.wav"})
            std::filesystem::remove(folder_ / name);
    }

    test::Scratch folder_;
    int frames_;
};

/// Runs all items itself, and reckons how long they would have taken if each had gone to the first worker to be free.
/// That leaves out what real cores lose in waking up and in sharing the memory.
class SixteenCores : public WorkerPool {
public:
    SixteenCores() : WorkerPool(1) {}

    int threads() const override { return 16; }

    double sharedSeconds = 0;
    double sharedSecondsOnAll = 0;

private:
    void run(int items, int workers, const void* context, Call call) override {
        if (std::min(items, workers) <= 1 || inside_)
            return WorkerPool::run(items, 1, context, call);
        inside_ = true;
        std::vector<double> busy(std::min(workers, threads()));
        for (int item = 0; item < items; ++item) {
            const auto began = std::chrono::steady_clock::now();
            call(context, item, 0);
            const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - began;
            *std::ranges::min_element(busy) += spent.count();
            sharedSeconds += spent.count();
        }
        sharedSecondsOnAll += std::ranges::max(busy);
        inside_ = false;
    }

    bool inside_ = false;
};

void everyCore(benchmark::State& state, const char* name, std::size_t voices) {
    constexpr double seconds = 90;
    const Preset preset = copiesOf(name, voices);
    const Program program(preset, seconds);
    const Program startUp(preset, 0.001);
    SixteenCores pool;
    const auto backend = cpu::makeTailBackend(pool);
    Engine engine({.sceneIsFinal = true}, *backend, pool);
    engine.load({.decks = {preset}});
    const StereoBuffer noise = test::noiseBurst(EngineConfig{}.blockFrames, EngineConfig{}.blockFrames);
    StereoBuffer output(noise.frames());
    double engineSeconds = 0;
    const auto playEngine = [&] {
        const auto began = std::chrono::steady_clock::now();
        for (int done = 0; done < benchFrames; done += noise.frames())
            engine.process(noise.view(), output.view());
        engineSeconds += std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
    };

    const std::vector<double> times = timeInTurn(state, {program.on(1),
                                                         program.on(2),
                                                         program.twiceSideBySide(),
                                                         startUp.on(1, seconds * test::rate),
                                                         {playEngine, benchFrames}});
    state.counters["speed_up"] = times[0] / times[1];
    state.counters["of_two_processes"] = times[2] / times[1];
    state.counters["start_up_share"] = times[3] / times[0];
    state.counters["engine_serial_share"] = 1 - pool.sharedSeconds / engineSeconds;
    state.counters["engine_on_16"] = engineSeconds / (engineSeconds - pool.sharedSeconds + pool.sharedSecondsOnAll);
}

/// Fons Adriaensen's zita-rev1, as Debian's rev-plugins has it, with every control in the middle of its range.
Work zitaWork() {
    void* library = dlopen(zitaFile, RTLD_NOW);
    if (library == nullptr)
        throw Error("zita-rev1 is missing. Install rev-plugins.");
    const LADSPA_Descriptor* zita =
        reinterpret_cast<LADSPA_Descriptor_Function>(dlsym(library, "ladspa_descriptor"))(0);
    constexpr int block = 1024;
    const std::shared_ptr<void> instance(zita->instantiate(zita, test::rate), zita->cleanup);
    const auto ports = std::make_shared<std::vector<StereoBuffer>>(zita->PortCount, test::noiseBurst(block, block));
    for (unsigned long port = 0; port < zita->PortCount; ++port) {
        float* values = (*ports)[port].view().left;
        if (LADSPA_IS_PORT_CONTROL(zita->PortDescriptors[port]))
            values[0] = (zita->PortRangeHints[port].LowerBound + zita->PortRangeHints[port].UpperBound) / 2;
        zita->connect_port(instance.get(), port, values);
    }
    zita->activate(instance.get());
    return {[zita, instance, ports] {
                for (int done = 0; done < benchFrames; done += block)
                    zita->run(instance.get(), block);
            },
            benchFrames};
}

void oneThread(benchmark::State& state) {
    const Preset hall = copiesOf("Piano Hall", 1);
    const Program pianoHall(hall, 12);
    const Program large(test::presetWith("size=262144 hop=2048"), 12);
    const Program startUp(Preset{}, 0.001);
    const std::vector<double> times =
        timeInTurn(state, {floorWork(8192), pianoHall.on(1), large.on(1), startUp.on(1, 12.0 * test::rate),
                           engineWork(hall), zitaWork()});
    state.counters["floor_ns"] = times[0];
    state.counters["piano_hall"] = times[1] / times[0];
    state.counters["size_262144"] = times[2] / times[0];
    state.counters["start_up"] = times[3] / times[0];
    state.counters["hall_engine"] = times[4] / times[0];
    state.counters["zita_rev1"] = times[5] / times[0];
}

void againstZita(benchmark::State& state) {
    const Program hall(copiesOf("Concert Hall", 1), 120);
    const std::vector<double> times = timeInTurn(state, {hall.on(1), hall.zitaInFfmpeg()});
    state.counters["concert_hall"] = times[0] / times[1];
}

void fewRounds(benchmark::internal::Benchmark* benchmark) {
    benchmark->Iterations(7)->Unit(benchmark::kSecond);
}

BENCHMARK(oneThread)->Apply(repeated);
BENCHMARK(againstZita)->Apply(repeated);
BENCHMARK_CAPTURE(everyCore, pianoHall, "Piano Hall", 1)->Apply(repeated);
BENCHMARK_CAPTURE(everyCore, 16pianoHalls, "Piano Hall", 16)->Apply(fewRounds);
BENCHMARK_CAPTURE(everyCore, 256defaults, "Default", 256)->Apply(fewRounds);

} // namespace
} // namespace spectrail::bench
