#pragma once

#include "app/audio/files/AudioWriter.h"
#include "app/compute/Compute.h"
#include "engine/model/Preset.h"

#include <functional>

namespace spectrail {

struct RenderJob {
    Path input;
    Path output;
    Preset preset;
    /// After the input. Without it the render runs until the tail is below -90 dBFS, or 10 s if a voice is frozen.
    std::optional<double> tailSeconds = {};
    /// Receives the dry signal and each voice, in the output's format. They add up to the mix.
    std::optional<Path> stemFolder = {};
    /// The peak to scale the mix to. The stems get the same gain.
    std::optional<double> normalizeDbfs = {};
    std::optional<Encoding> encoding = {};
    bool overwrite = false;
};

struct RenderResult {
    bool cancelled = false;
    double seconds = 0;
    double peakDbfs = 0;
    std::vector<Path> stems;
    std::vector<std::string> warnings;
};

/// Is told the share that is done, an estimate that only rises. Returning false cancels.
using RenderProgress = std::function<bool(double)>;

/// Streams the input through the engine, in memory that does not depend on its length. Throws Error. After a failure
/// or a cancel, no file has appeared or changed.
RenderResult render(const RenderJob& job, Compute& compute, const RenderProgress& progress);

} // namespace spectrail
