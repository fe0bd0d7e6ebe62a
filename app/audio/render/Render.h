#pragma once

#include "app/audio/channels/ChannelChoice.h"
#include "app/audio/files/AudioWriter.h"
#include "app/audio/stretch/Stretch.h"
#include "app/compute/Compute.h"
#include "engine/Event.h"
#include "engine/model/Automation.h"
#include "engine/model/Preset.h"

#include <functional>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace spectrail {

struct Region {
    double startSeconds = 0;
    double endSeconds = 0;
};

struct RenderJob {
    Path input;  ///< "-" is WAV on standard input
    Path output; ///< "-" is WAV on standard output
    Preset preset;
    /// After the input. Without it the render runs until the tail is below -90 dBFS, or 10 s if a voice is frozen.
    std::optional<double> tailSeconds = {};
    /// Receives the dry signal and each voice, in the output's format. They add up to the mix.
    std::optional<Path> stemFolder = {};
    /// The peak to scale the mix to. The stems get the same gain.
    std::optional<double> normalizeDbfs = {};
    std::optional<Encoding> encoding = {};
    bool overwrite = false;
    std::vector<Automation> automation = {};
    /// The length of a file that repeats without a seam.
    std::optional<double> loopSeconds = {};
    /// Reverses the input, and then the result.
    bool reverse = false;
    std::optional<int> bitrateKbps = {};
    /// Whether to carry over the input's, and to embed the preset.
    bool metadata = true;

    /// What the keys play, in order of time. The input counts as lasting until the last of them.
    std::vector<TimedEvent> notes = {};
    /// One of layoutNames, or "same" for the input's.
    std::string layout = "stereo";
    ChannelChoice channels = {};
    /// The part of an input file that stands for all of it.
    std::optional<Region> region = {};
    /// Whether a reversed render starts only where its swell can be heard.
    bool trimsSwell = false;
    /// The preset hears the stretched input.
    Stretch stretch = {};
    /// For a stretch that is still: the moment of the input, or its middle if it is shorter, and how long that lasts.
    double stillAtSeconds = 0;
    double stillSeconds = 10;
    /// Whether to go on for the sake of RenderResult::presetAtEnd when the reader of a pipe closes it. An input that is
    /// a pipe too may never end, so it is cut off there.
    bool outlastsPipe = false;
};

struct RenderResult {
    bool cancelled = false;
    double seconds = 0;
    double peakDbfs = 0;
    std::vector<Path> stems;
    std::vector<std::string> warnings;
    std::set<std::string> leftOut = {}; ///< the names of the input's metadata that the output lacks
    Preset presetAtEnd = {};            ///< with the curves' values then, and the sounds that its voices have taken
};

/// Of its output. Throws Error.
AudioFormat formatOf(const RenderJob& job);

/// Throws an Error that names the option, if the job's format or its pipes rule it out.
void checkOptions(const RenderJob& job);

/// One warning for RenderResult::leftOut, or none.
std::vector<std::string> leftOutWarnings(const std::set<std::string>& leftOut);

/// Is told the share that is done, an estimate that only rises. Returning false cancels.
using RenderProgress = std::function<bool(double)>;

/// Streams the input through the engine, in memory that does not depend on its length. Throws Error, or PipeClosed.
/// After a failure or a cancel, no file has appeared or changed.
RenderResult render(const RenderJob& job, Compute& compute, const RenderProgress& progress);

} // namespace spectrail
