#include "tests/gpu/trial/Trial.h"

#include "app/audio/batch/Batch.h"
#include "engine/base/Threads.h"
#include "engine/base/Units.h"

#include <cmath>
#include <iostream>
#include <optional>
#include <string>

namespace spectrail::trial {
namespace {

/// A render on the CPU can take minutes. It is stopped after this long, and the rest is extrapolated.
constexpr double longestCpuSeconds = 6;

struct Timing {
    double seconds = 0;
    bool isExtrapolated = false;

    std::string text() const { return (isExtrapolated ? "~" : "") + formatFixed(seconds, 2) + " s"; }
};

void writeInput(const Path& path, ConstStereoView audio) {
    PendingFile pending(path, true);
    AudioWriter writer(pending.file(), path, AudioFormat(path, Encoding::Float), sampleRate);
    writer.write(audio);
    writer.close();
    pending.commit();
}

/// Whole renders of one case, from files to files.
class TimedRenders {
public:
    TimedRenders(const Settings& settings, const Case& played) : folder_(settings.scratch / settings.caseName) {
        const double inputSeconds = settings.small ? 0.3 : (played.files > 1 ? 1 : 50);
        const StereoBuffer input = inputOf(settings, inputSeconds);
        makeFolder(folder_ / "in");
        for (int file = 0; file < played.files; ++file)
            writeInput(folder_ / "in" / (std::to_string(file) + ".wav"), input.view());
        job_ = {.input = folder_ / "in/0.wav",
                .output = folder_ / "out.wav",
                .preset = played.preset,
                .tailSeconds = inputSeconds / 5,
                .overwrite = true,
                .notes = played.notes};
        isBatch_ = played.files > 1;
        std::cout << played.files << " x " << formatFixed(1.2 * inputSeconds, 1) << " s of audio, "
                  << played.preset.voices.size() << " voices of size " << formatCount(played.preset.voices[0].size)
                  << " at hop " << formatCount(played.preset.voices[0].hopSamples()) << std::endl;
    }

    /// `watch` may have been started earlier, to count the start of the back end too.
    Timing on(Compute& compute, double limitSeconds = HUGE_VAL, const Stopwatch& watch = {}) const {
        struct Moment {
            double seconds;
            double share;
        };
        std::optional<Moment> first;
        std::optional<Timing> extrapolated;
        const auto progress = [&](double share) {
            const double now = watch.seconds();
            if (!first && share > 0)
                first = {now, share};
            if (!extrapolated && first && now > limitSeconds && share > first->share)
                extrapolated = {now + (1 - share) * (now - first->seconds) / (share - first->share), true};
            return !extrapolated;
        };
        if (isBatch_)
            runBatch(compute, progress);
        else
            render(job_, compute, progress);
        requireNoFailure(compute);
        return extrapolated.value_or(Timing{watch.seconds()});
    }

private:
    void runBatch(Compute& compute, const RenderProgress& progress) const {
        BatchJob batch;
        batch.inputs = {folder_ / "in"};
        batch.folder = folder_ / "out";
        batch.render = job_;
        std::string failure;
        renderBatch(batch, compute,
                    {[&](const BatchTally& tally) { return progress(tally.shareDone); },
                     [](const std::string& /*warning*/) {}, [&](const std::string& cause) { failure = cause; }});
        if (!failure.empty())
            throw Error(failure);
    }

    Path folder_;
    RenderJob job_;
    bool isBatch_ = false;
};

} // namespace

/// Cold counts the start of CUDA and the plans. Warm is the same render again in the same process.
std::string timeRenders(const Settings& settings) {
    const Case played = caseNamed(settings.caseName, settings.small);
    const TimedRenders renders(settings, played);
    std::string line;
    const auto note = [&](const std::string& part) {
        std::cout << part << std::endl; // at once, in case the step runs out of time
        line += (line.empty() ? "" : ", ") + part;
    };

    const Stopwatch sinceStart;
    Compute gpu({BackendChoice::Cuda});
    note("cold " + renders.on(gpu, HUGE_VAL, sinceStart).text());
    const Timing warm = renders.on(gpu);
    note("warm " + warm.text());

    Compute allThreads({BackendChoice::Cpu});
    Compute oneThread({BackendChoice::Cpu, 1});
    for (Compute* cpu : {&allThreads, &oneThread}) {
        const Timing timing = renders.on(*cpu, settings.small ? 0 : longestCpuSeconds);
        note("CPU on " + std::to_string(cpu->pool().threads()) + ": " + timing.text() + " (" +
             formatFixed(timing.seconds / warm.seconds, 1) + " x warm)");
    }

    const StereoBuffer input = inputOf(settings, settings.small ? 0.3 : 1);
    const StereoBuffer onGpu = reverbOn(gpu, played, input.view());
    requireNoFailure(gpu);
    note(requireAgreement(played, onGpu, reverbOn(allThreads, played, input.view())));
    return line;
}

} // namespace spectrail::trial
