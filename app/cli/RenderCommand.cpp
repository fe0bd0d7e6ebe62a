#include "app/cli/Options.h"

#include "app/audio/batch/Batch.h"
#include "app/audio/files/DemoSounds.h"
#include "app/audio/files/Pipes.h"
#include "app/cli/PresetToSave.h"
#include "app/cli/Terminal.h"
#include "app/system/Machine.h"
#include "app/system/Streams.h"
#include "engine/base/Units.h"
#include "engine/model/ParameterText.h"

#include <functional>
#include <iostream>
#include <utility>

namespace spectrail::cli {
namespace {

/// With the options that all commands share, but for the sound.
RenderJob renderJobOf(const Options& options) {
    RenderJob job = options.render;
    job.encoding = options.encoding;
    job.overwrite = options.overwrite;
    return job;
}

void addSound(RenderJob& job, const SoundOptions& sound) {
    Performance performance = assemblePerformance(sound);
    job.preset = std::move(performance.preset);
    job.automation = std::move(performance.automation);
    job.notes = std::move(performance.notes);
    job.stretch = performance.stretch;
}

} // namespace

int runRender(const Options& options) {
    RenderJob job = renderJobOf(options);
    const bool toNamedPipe = isNamedPipe(job.output);
    if (toNamedPipe && job.output.has_extension() && foldedWord(job.output.extension().string()) != ".wav")
        throw UsageError(inQuotes(job.output) + " is a pipe, which takes only WAV.");
    if (toNamedPipe)
        job.output = "-";
    asUsage("", [&] { checkOptions(job); });
    if (toNamedPipe)
        makeStandardOutput(options.render.output);
    if (isPipe(job.output) && standardOutputIsTerminal())
        throw UsageError("Standard output is a terminal. Pipe it into a program, or name a file.");
    const PresetToSave toSave(options, {job.input, job.output, options.sound.midiFile.value_or("")});
    job.outlastsPipe = options.presetToSave.has_value();
    addSound(job, options.sound);
    job.preset = variationOf(job.preset, 0, options.batch.mutation);
    Compute compute(options.compute);

    catchStopSignals();
    ProgressLine line;
    try {
        const RenderResult result = render(job, compute, [&](double share) {
            line.show(isPipe(job.input) ? "Rendering" : "Rendering: " + formatFixed(100 * share, 0) + "%");
            return !stopRequested();
        });
        if (result.cancelled)
            throw Error(isPipe(job.output)
                            ? "The render was interrupted."
                            : "The render was interrupted, and " + inQuotes(job.output) + " was not written.");
        warn(result.warnings);
        warn(leftOutWarnings(result.leftOut));
        toSave.save(result.presetAtEnd);
    } catch (const PipeClosed&) {
        return 0;
    }
    return 0;
}

int runBatch(const Options& options) {
    BatchJob job = options.batch;
    job.render = renderJobOf(options);
    asUsage("", [&] { checkOptions(job); });
    addSound(job.render, options.sound);
    Compute compute(options.compute);

    catchStopSignals();
    ProgressLine line;
    const auto show = [&](const BatchTally& tally) {
        line.show("Rendering: " + formatFixed(100 * tally.shareDone, 0) + "%, " +
                  formatCount(tally.written + tally.existing) + " of " + formatCount(tally.takes));
        return !stopRequested();
    };
    const BatchTally tally =
        renderBatch(job, compute, {show, std::bind_front(say, "warning"), std::bind_front(say, "error")});
    say("batch", tally.summary());
    if (tally.cancelled)
        throw Error("The batch was interrupted. Run it again to write the rest.");
    return tally.failedFiles > 0 ? 1 : 0;
}

int writeDemos(const Options& options) {
    for (const DemoSound& demo : demoSounds())
        std::cout << demoFile(demo, options.demoFolder).string() << '\n';
    return 0;
}

} // namespace spectrail::cli
