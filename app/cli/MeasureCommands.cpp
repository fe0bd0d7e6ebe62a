#include "app/cli/Options.h"
#include "app/cli/Terminal.h"
#include "app/compute/Capacity.h"
#include "app/compute/HopTiming.h"
#include "app/compute/SelfTest.h"
#include "app/system/Machine.h"
#include "engine/base/Units.h"

#include <algorithm>
#include <iostream>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include <nlohmann/json.hpp>

namespace spectrail::cli {
namespace {

/// Returns a Compute that uses only the GPU, or null with the reason in `whyNot`. Throws if the user demanded the GPU.
std::unique_ptr<Compute> gpuCompute(const ComputeOptions& options, std::string& whyNot) {
    try {
        if (options.backend != BackendChoice::Cpu)
            return std::make_unique<Compute>(
                ComputeOptions{.backend = BackendChoice::Cuda, .threads = options.threads, .gpu = options.gpu});
        whyNot = "--backend cpu was given.";
    } catch (const Error& error) {
        if (options.backend == BackendChoice::Cuda)
            throw;
        whyNot = error.what();
        whyNot.erase(std::min(whyNot.rfind(" Use --backend"), whyNot.size()));
    }
    return nullptr;
}

/// The versions and the devices, or why they are not known.
Json surveyJson() {
    GpuSurvey survey;
    try {
        survey = surveyGpus();
    } catch (const Error& error) {
        return {{"error", error.what()}};
    }
    Json devices = Json::array();
    for (const GpuSurvey::Device& device : survey.devices)
        devices.push_back({{"name", device.name},
                           {"computeCapability", jsonNumber(device.capability / 10.0)},
                           {"multiprocessors", device.multiprocessors},
                           {"clockMhz", device.clockMhz},
                           {"memoryBytes", device.memoryBytes}});
    const std::string driver = nvidiaDriverVersion();
    return {{"driver", driver.empty() ? Json() : Json(driver)},
            {"driverCuda", survey.driverCudaVersion},
            {"runtime", survey.runtimeVersion},
            {"cufft", survey.cufftVersion},
            {"devices", devices}};
}

Json timingJson(Compute& compute, const GroupShape& shape) {
    try {
        const HopTiming timing = timeHops(compute.tailBackend(), shape);
        if (const std::string failure = compute.gpuFailure(); !failure.empty()) // these would be the CPU's times
            throw Error(failure);
        return {{"typicalMs", 1000 * timing.typicalSeconds}, {"longestMs", 1000 * timing.longestSeconds}};
    } catch (const std::runtime_error& error) {
        return {{"error", error.what()}};
    }
}

/// Adds the machine, the versions and the timings to `outcome`.
Json selfTestReport(Json outcome, const Json& survey, const ComputeOptions& options, Compute* gpu) {
    Compute cpu({BackendChoice::Cpu, options.threads});
    Json timings = Json::array();
    ProgressLine line;
    for (const GroupShape& shape : timedShapes()) {
        line.show("Timing size " + formatCount(shape.size));
        timings.push_back({{"size", shape.size},
                           {"hop", shape.hop},
                           {"voices", shape.voices},
                           {"summed", shape.sums > 0},
                           {"cpu", timingJson(cpu, shape)},
                           {"cuda", gpu == nullptr ? Json() : timingJson(*gpu, shape)}});
    }
    outcome["version"] = 1;
    outcome["spectrail"] = SPECTRAIL_VERSION;
    outcome["system"] = systemDescription();
    outcome["cpu"] = cpu.description();
    outcome["threads"] = cpu.pool().threads();
    outcome["gpu"] = gpu == nullptr ? Json() : Json(gpu->description());
    outcome["cuda"] = survey;
    outcome["hopTimings"] = timings;
    return outcome;
}

} // namespace

int runBench(const Options& options) {
    constexpr int sampleRate = 48'000;
    const std::vector<std::pair<int, int>> shapes{{512, halfHop},    {2048, halfHop},   {8192, halfHop},
                                                  {65'536, halfHop}, {65'536, 1024},    {262'144, halfHop},
                                                  {262'144, 2048},   {1 << 20, halfHop}};
    std::string whyNoGpu;
    const std::unique_ptr<Compute> gpu = gpuCompute(options.compute, whyNoGpu);
    Compute cpu({BackendChoice::Cpu, options.compute.threads});

    Json results = Json::array();
    std::vector<std::vector<std::string>> table{{"BACK END", "SIZE", "HOP", "LIVE VOICES"}};
    for (Compute* compute : {&cpu, gpu.get()})
        for (const auto& [size, hop] : compute == nullptr ? decltype(shapes){} : shapes) {
            ProgressLine line;
            line.show("Measuring size " + formatCount(size));
            const int voices = measureLiveVoices(*compute, size, hop, sampleRate);
            table.push_back({compute->description(), formatCount(size), hop == halfHop ? "half" : formatCount(hop),
                             formatCount(voices)});
            results.push_back({{"backend", compute == &cpu ? "cpu" : "cuda"},
                               {"device", compute->description()},
                               {"size", size},
                               {"hop", hop == halfHop ? size / 2 : hop},
                               {"voices", voices}});
        }

    if (options.json) {
        printJson({{"rate", sampleRate},
                   {"threads", cpu.pool().threads()},
                   {"load", usableLoad},
                   {"results", results},
                   {"cudaSkipped", gpu ? Json() : Json(whyNoGpu)}});
        return 0;
    }
    printTable(table);
    printLine("Estimated from timed renders, for " + formatFixed(100 * usableLoad, 0) + "% load at 48 kHz on " +
              std::to_string(cpu.pool().threads()) + " threads. A and B hold " + std::to_string(2 * maxVoices) +
              " voices at most.");
    if (!gpu)
        printLine("The GPU was skipped. " + whyNoGpu);
    return 0;
}

int runSelfTest(const Options& options) {
    if (options.report) {
        const PendingFile trial(*options.report, options.overwrite); // fails now, and not after all the work
    }
    // The survey comes first, since a GPU that has failed answers no more queries.
    const Json survey = options.report && options.compute.backend != BackendChoice::Cpu ? surveyJson() : Json();
    std::string whyNoGpu;
    const std::unique_ptr<Compute> gpu = gpuCompute(options.compute, whyNoGpu);
    Compute reference({BackendChoice::Cpu, 1});
    Compute threaded({BackendChoice::Cpu, std::max(2, options.compute.threads)});

    bool passed = true;
    std::string failure;
    Json results = Json::array();
    std::vector<std::vector<std::string>> table{{"RESULT", "AGAINST ONE CPU THREAD", "CASE", "DIFFERENCE"}};
    for (Compute* compute : {&threaded, gpu.get()})
        for (const SelfTestCase& shape :
             compute == nullptr || !failure.empty() ? std::vector<SelfTestCase>{} : selfTestCases(true)) {
            double db = 0;
            try {
                db = differenceDb(reference.tailBackend(), compute->tailBackend(), compute->pool(), shape);
                failure = compute->gpuFailure();
            } catch (const std::runtime_error& error) {
                failure = error.what();
            }
            if (!failure.empty()) {
                failure.insert(0, "The self-test failed at " + shape.name() + ". ");
                break;
            }
            const bool agrees = db <= shape.limitDb();
            passed = passed && agrees;
            table.push_back({agrees ? "ok" : "FAILED", compute == &threaded ? "CPU threads" : compute->description(),
                             shape.name(), db <= gainToDb(0) ? "none" : formatFixed(db, 0) + " dB"});
            results.push_back({{"backend", compute == &threaded ? "cpu" : "cuda"},
                               {"case", shape.name()},
                               {"differenceDb", jsonNumber(db)},
                               {"limitDb", jsonNumber(shape.limitDb())},
                               {"passed", agrees}});
        }

    if (!options.json) { // before the report's timings, which take long
        printTable(table);
        const auto agreeing = std::ranges::count(table, "ok", [](const auto& row) { return row.front(); });
        printLine(std::to_string(agreeing) + " of " + std::to_string(results.size()) + " cases agree.");
        if (!gpu)
            printLine("The GPU was skipped, and not tested. " + whyNoGpu);
        std::cout.flush();
    }

    Json outcome{{"passed", passed && failure.empty()},
                 {"limitDb", jsonNumber(agreementDb)},
                 {"results", results},
                 {"cudaSkipped", gpu ? Json() : Json(whyNoGpu)}};
    if (!failure.empty())
        outcome["failure"] = failure;
    if (options.report)
        writeAtomically(*options.report, indentedText(selfTestReport(outcome, survey, options.compute, gpu.get())),
                        options.overwrite);
    if (!failure.empty())
        throw Error(failure);

    if (options.json)
        printJson(outcome);
    return passed ? 0 : 1;
}

} // namespace spectrail::cli
