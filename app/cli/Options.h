#pragma once

// What the command line asks for. main.cpp fills these in, and the commands act on them.

#include "app/audio/Render.h"
#include "app/cli/LiveOptions.h"

namespace spectrail::cli {

/// A command that was typed wrongly: exit status 2.
class UsageError : public Error {
public:
    using Error::Error;
};

struct SoundOptions {
    std::vector<std::string> presets;
    std::vector<std::string> assignments;
    std::int64_t seed = 0;
};

struct Options {
    SoundOptions sound;
    ComputeOptions compute;
    std::optional<Encoding> encoding;
    bool overwrite = false;
    bool json = false;
    RenderJob render;
    LiveOptions live;
};

/// Each returns the exit status, or throws Error.
int runRender(const Options& options);
int runLive(const Options& options);
int listPresets(const Options& options);
int listParameters(const Options& options);
int listAudioDevices(const Options& options);
int runBench(const Options& options);
int runSelfTest(const Options& options);

/// The presets layered, with `--set` and `--seed` applied. Prints their warnings.
Preset assemblePreset(const SoundOptions& sound);

/// The format for `path` and `--encoding`. Throws UsageError.
AudioFormat outputFormat(const Path& path, const Options& options);

} // namespace spectrail::cli
