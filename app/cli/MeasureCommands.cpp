#include "app/cli/Options.h"
#include "app/cli/Terminal.h"
#include "app/compute/Capacity.h"
#include "app/compute/SelfTest.h"
#include "engine/base/Units.h"

#include <QJsonArray>
#include <QJsonObject>

namespace spectrail::cli {
namespace {

/// The GPU alone, or null and why not. Throws if the user demanded it.
std::unique_ptr<Compute> gpuCompute(const ComputeOptions& options, std::string& whyNot) {
    try {
        if (options.backend != BackendChoice::Cpu)
            return std::make_unique<Compute>(ComputeOptions{BackendChoice::Cuda, options.threads});
        whyNot = "--backend cpu was given.";
    } catch (const Error& error) {
        if (options.backend == BackendChoice::Cuda)
            throw;
        whyNot = error.what();
        whyNot.erase(std::min(whyNot.rfind(" Use --backend"), whyNot.size()));
    }
    return nullptr;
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

    QJsonArray results;
    std::vector<std::vector<std::string>> table{{"BACK END", "SIZE", "HOP", "LIVE VOICES"}};
    for (Compute* compute : {&cpu, gpu.get()})
        for (const auto& [size, hop] : compute == nullptr ? decltype(shapes){} : shapes) {
            ProgressLine line;
            line.show("Measuring size " + formatCount(size));
            const int voices = measureLiveVoices(*compute, size, hop, sampleRate);
            table.push_back({compute->description(), formatCount(size), hop == halfHop ? "half" : formatCount(hop),
                             formatCount(voices)});
            results.append(QJsonObject{{"backend", compute == &cpu ? "cpu" : "cuda"},
                                       {"device", QString::fromStdString(compute->description())},
                                       {"size", size},
                                       {"hop", hop == halfHop ? size / 2 : hop},
                                       {"voices", voices}});
        }

    if (options.json) {
        printJson(QJsonDocument(QJsonObject{{"rate", sampleRate},
                                            {"threads", cpu.pool().threads()},
                                            {"load", usableLoad},
                                            {"results", results},
                                            {"cudaSkipped", gpu ? QJsonValue() : QString::fromStdString(whyNoGpu)}}));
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
    std::string whyNoGpu;
    const std::unique_ptr<Compute> gpu = gpuCompute(options.compute, whyNoGpu);
    Compute reference({BackendChoice::Cpu, 1});
    Compute threaded({BackendChoice::Cpu, std::max(2, options.compute.threads)});

    bool passed = true;
    QJsonArray results;
    std::vector<std::vector<std::string>> table{{"RESULT", "AGAINST ONE CPU THREAD", "CASE", "DIFFERENCE"}};
    for (Compute* compute : {&threaded, gpu.get()})
        for (const SelfTestCase& shape : compute == nullptr ? std::vector<SelfTestCase>{} : selfTestCases()) {
            const double db = differenceDb(reference.backend(), compute->backend(), compute->pool(), shape);
            if (const std::string failure = compute->gpuFailure(); !failure.empty())
                throw Error("The self-test failed at " + shape.name() + ". " + failure);
            const bool agrees = db <= agreementDb;
            passed = passed && agrees;
            table.push_back({agrees ? "ok" : "FAILED", compute == &threaded ? "CPU threads" : compute->description(),
                             shape.name(), db <= gainToDb(0) ? "none" : formatFixed(db, 0) + " dB"});
            results.append(QJsonObject{{"backend", compute == &threaded ? "cpu" : "cuda"},
                                       {"case", QString::fromStdString(shape.name())},
                                       {"differenceDb", db},
                                       {"passed", agrees}});
        }

    if (options.json) {
        printJson(QJsonDocument(QJsonObject{{"passed", passed},
                                            {"limitDb", agreementDb},
                                            {"results", results},
                                            {"cudaSkipped", gpu ? QJsonValue() : QString::fromStdString(whyNoGpu)}}));
    } else {
        printTable(table);
        if (!gpu)
            printLine("The GPU was skipped, and not tested. " + whyNoGpu);
    }
    return passed ? 0 : 1;
}

} // namespace spectrail::cli
