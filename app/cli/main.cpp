#include "app/cli/Options.h"
#include "app/cli/Terminal.h"
#include "engine/base/Units.h"
#include "engine/model/ParameterText.h"

#include <QCoreApplication>

#include <CLI/CLI.hpp>

namespace spectrail::cli {
namespace {

constexpr double longestSeconds = 1e6;

/// Reads a number as the knobs do, so "2,5" and "2.5 s" work in any locale, and NaN does not.
template <class Target>
CLI::Option* addNumber(CLI::App& command, const Parameter& range, Target& target, const std::string& name) {
    const auto store = [range, &target](const std::string& text) {
        try {
            const double value = parseValue(range, text);
            if constexpr (std::is_integral_v<Target>)
                target = static_cast<Target>(value);
            else
                target = value;
        } catch (const Error& error) {
            throw UsageError(error.what());
        }
    };
    return command.add_option_function<std::string>(std::string(range.key), store, std::string(range.help))
        ->type_name(name);
}

template <class Target, class Value>
void addChoice(CLI::App& command, const std::string& flag, Target& target,
               const std::vector<std::pair<std::string, Value>>& choices, const std::string& help) {
    std::string names;
    for (const auto& choice : choices)
        names += (names.empty() ? "" : "|") + choice.first;
    const auto store = [=, &target](const std::string& text) {
        const auto found = std::ranges::find(choices, foldedWord(text), &std::pair<std::string, Value>::first);
        if (found == choices.end())
            throw UsageError(flag + " cannot be \"" + text + "\". It takes " + names + ".");
        target = found->second;
    };
    command.add_option_function<std::string>(flag, store, help)->type_name(names);
}

Parameter wholeNumber(std::string_view flag, double min, double max, std::string_view help) {
    return {.key = flag, .kind = Parameter::Kind::Whole, .min = min, .max = max, .help = help};
}

Parameter secondsFrom(std::string_view flag, double min, std::string_view help) {
    return {.key = flag, .min = min, .max = longestSeconds, .unit = "s", .help = help};
}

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

CLI::Option* addPath(CLI::App& command, const std::string& name, auto& target, const std::string& help) {
    return command.add_option_function<std::string>(
        name, [&target](const std::string& text) { target = Path(text); }, help);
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

void addLiveOptions(CLI::App& command, LiveOptions& live) {
    DeviceSettings& devices = live.devices;
    addChoice<std::string, std::string>(command, "--api", devices.api,
                                        {{"jack", "jack"}, {"pulse", "pulse"}, {"alsa", "alsa"}},
                                        "The audio system (default: the first of these that works)");
    command.add_option("--device", live.device, "The device, as \"devices\" lists it")->type_name("NAME");
    command.add_option("--input", live.input, "A file to loop, or the device's input (default)")
        ->type_name("FILE|device");
    command.add_option("--input-device", devices.input, "Another device for the input")->type_name("NAME");
    addNumber(command, wholeNumber("--input-channel", 1, 256, "The first input channel to use (default: 1)"),
              live.inputChannel, "N");
    command.add_flag_callback(
        "--mono", [&devices] { devices.inputChannels = 1; }, "Feed both sides from one input channel");
    command.add_flag("--monitor", live.monitor, "Play a device input through the speakers; beware of feedback");
    addNumber(command, wholeNumber("--rate", minSampleRate, maxSampleRate, "The sample rate; JACK keeps its own"),
              devices.sampleRate, "HZ");
    addNumber(command, wholeNumber("--buffer", 16, 8192, "The buffer size (default: 256); JACK keeps its own"),
              devices.bufferFrames, "FRAMES");
    addNumber(command, secondsFrom("--seconds", 0.001, "Stop after this long (default: at Ctrl-C)"), live.seconds, "S");
    addPath(command, "--record", live.record, "Record the output to this file")->type_name("OUT");
    CLI::Option* presetB = command.add_option("--preset-b", live.presetB, "A second preset that runs beside the first");
    presetB->type_name("NAME|FILE");
    addNumber(command, secondsFrom("--switch-every", 0.01, "Switch between the two presets this often"),
              live.switchSeconds, "S")
        ->needs(presetB);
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
