#include "app/cli/Flags.h"
#include "app/cli/Terminal.h"

#include <QCoreApplication>

namespace spectrail::cli {
namespace {

void addComputeOptions(CLI::App& command, Options& options) {
    addChoice<BackendChoice, BackendChoice>(
        command, "--backend", options.compute.backend,
        {{"auto", BackendChoice::Auto}, {"cpu", BackendChoice::Cpu}, {"cuda", BackendChoice::Cuda}},
        "What computes the tails (default: auto)");
    addNumber(command, wholeNumber("--threads", 1, 256, "CPU threads for a group of voices (default: one a core)"),
              options.compute.threads, "N");
}

void addCommonOptions(CLI::App& command, Options& options) {
    command.add_option("--preset", options.sound.presets, "A preset; given again, it adds its voices as layers")
        ->type_name("NAME|FILE")
        ->allow_extra_args(false)
        ->take_all();
    command.add_option("--set", options.sound.assignments, "Set a parameter of every voice; see \"parameters\"")
        ->type_name("KEY=VALUE")
        ->allow_extra_args(false)
        ->take_all();
    const Parameter& seed = parameter("seed");
    addNumber(command, wholeNumber("--seed", seed.min, seed.max, "Other noise for every voice; the echoes stay"),
              options.sound.seed, "N");
    addComputeOptions(command, options);
    addChoice<std::optional<Encoding>, Encoding>(
        command, "--encoding", options.encoding,
        {{"pcm16", Encoding::Pcm16}, {"pcm24", Encoding::Pcm24}, {"float", Encoding::Float}},
        "The samples in the file (default: float, and pcm24 for FLAC)");
    command.add_flag("--overwrite", options.overwrite, "Replace files that exist");
}

void addRenderOptions(CLI::App& command, RenderJob& job) {
    addPath(command, "IN", job.input, "The audio file to read")->required();
    addPath(command, "OUT", job.output, "The file to write; its extension picks the format")->required();
    addNumber(command, secondsFrom("--tail", 0, "Length after the input (default: until the tail is below -90 dBFS)"),
              job.tailSeconds, "SECONDS");
    addPath(command, "--stems", job.stemFolder, "Also write the dry signal and each voice into this folder")
        ->type_name("DIR");
    addNumber(command,
              {.key = "--normalize", .min = -120, .max = 0, .unit = "dBFS", .help = "Scale the peak to this level"},
              job.normalizeDbfs, "DBFS");
}

int runCommandLine(int count, char** arguments) {
    Options options;
    int status = 0;
    CLI::App app("Spectrail's spectral reverb, on the command line.", "spectrail-cli");
    app.set_version_flag("--version", "spectrail-cli " SPECTRAIL_VERSION);
    app.require_subcommand(0, 1);
    app.option_defaults()->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
    const auto add = [&](const char* name, const char* help, int (*action)(const Options&)) -> CLI::App& {
        return *app.add_subcommand(name, help)->callback([&status, &options, action] { status = action(options); });
    };
    const auto addReport = [&](const char* name, const char* help, int (*action)(const Options&)) -> CLI::App& {
        CLI::App& command = add(name, help, action);
        command.add_flag("--json", options.json, "Print JSON");
        return command;
    };

    CLI::App& render = add("render", "Render a file through a preset", runRender);
    addRenderOptions(render, options.render);
    addCommonOptions(render, options);
    CLI::App& live = add("live", "Play a file or an input through an audio device, and record it", runLive);
    addLiveOptions(live, options.live);
    addCommonOptions(live, options);
    addReport("presets", "List the factory presets and your own", listPresets);
    addReport("parameters", "List the keys for --set, with their ranges", listParameters);
    addReport("devices", "List the audio devices", listAudioDevices);
    addComputeOptions(addReport("bench", "Measure how many live voices this machine carries", runBench), options);
    addComputeOptions(addReport("selftest", "Compare the GPU with the CPU", runSelfTest), options);

    try {
        app.parse(count, arguments);
    } catch (const CLI::ParseError& error) {
        if (error.get_exit_code() == 0)
            return app.exit(error);
        throw UsageError(std::string(error.what()) + ". \"spectrail-cli --help\" shows the usage.");
    }
    if (app.get_subcommands().empty()) {
        std::cerr << app.help();
        return 2;
    }
    if (!std::cout.flush())
        throw Error("Standard output could not be written.");
    return status;
}

} // namespace
} // namespace spectrail::cli

int main(int argc, char** argv) {
    using namespace spectrail;
    try {
        int programOnly = 1; // Qt would take arguments that look like its own
        const QCoreApplication application(programOnly, argv);
        return cli::runCommandLine(argc, argv);
    } catch (const cli::UsageError& error) {
        cli::say("error", error.what());
        return 2;
    } catch (const std::exception& error) {
        cli::say("error", error.what());
        return 1;
    }
}
