#include "app/cli/Options.h"
#include "app/cli/Terminal.h"
#include "app/system/Machine.h"
#include "engine/base/Units.h"

namespace spectrail::cli {

int runRender(const Options& options) {
    RenderJob job = options.render;
    outputFormat(job.output, options);
    job.preset = assemblePreset(options.sound);
    job.encoding = options.encoding;
    job.overwrite = options.overwrite;
    Compute compute(options.compute);

    catchStopSignals();
    ProgressLine line;
    const RenderResult result = render(job, compute, [&](double share) {
        line.show("Rendering: " + formatFixed(100 * share, 0) + "%");
        return !stopRequested();
    });
    if (result.cancelled)
        throw Error("The render was interrupted, and " + inQuotes(job.output) + " was not written.");
    warn(result.warnings);
    return 0;
}

} // namespace spectrail::cli
