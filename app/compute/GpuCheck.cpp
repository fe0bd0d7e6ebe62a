// Compares a GPU with the CPU before it is first trusted with a user's sound.

#include "app/compute/CudaModule.h"
#include "app/compute/SelfTest.h"
#include "app/system/Machine.h"
#include "cpu-fallback/CpuTailBackend.h"
#include "engine/base/Units.h"

#include <algorithm>
#include <fstream>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>

#include <nlohmann/json.hpp>

namespace spectrail {
namespace {

constexpr int gpuCheckVersion = 1;

/// A preset must give the same samples everywhere, within this.
constexpr double trustedDifferenceDb = -80;

/// Two small cases of one size, since each further size costs cuFFT time to plan.
double differenceFromCpuDb(TailBackend& gpu) {
    WorkerPool pool(1);
    const std::unique_ptr<TailBackend> cpu = cpu::makeTailBackend(pool);
    const SelfTestCase summed{
        .size = 512, .hop = 64, .voices = 5, .window = 256, .moving = true, .mixed = true, .hops = 16};
    const SelfTestCase played{
        .size = 512, .hop = 128, .voices = 3, .tonal = true, .purity = true, .keys = true, .hops = 12};
    try {
        return std::max(differenceDb(*cpu, gpu, pool, summed), differenceDb(*cpu, gpu, pool, played));
    } catch (const std::runtime_error& error) { // the error may be temporary, so it is not remembered
        throw GpuFault("checking the " + gpu.description() + ": " + error.what());
    }
}

/// The differences in dB, by identity. A file that cannot be read only means that devices are checked again.
nlohmann::json rememberedChecks(const Path& file) {
    const nlohmann::json stored = nlohmann::json::parse(std::ifstream(file), nullptr, false);
    const bool isUsable = stored.contains("version") && stored["version"] == gpuCheckVersion &&
                          stored.contains("differences") && stored["differences"].is_object();
    return isUsable ? stored["differences"] : nlohmann::json::object();
}

void rememberChecks(const Path& file, const nlohmann::json& differences) {
    try {
        makeFolder(file.parent_path());
        writeAtomically(file, nlohmann::json{{"version", gpuCheckVersion}, {"differences", differences}}.dump(4), true);
    } catch (const Error&) { // with a home that cannot be written, each start checks the device again
    }
}

} // namespace

Path gpuCheckFile() {
    return cacheFolder() / "gpu-checks.json";
}

GpuStarter withGpuCheck(GpuStarter start) {
    return [start = std::move(start), file = gpuCheckFile()] {
        std::unique_ptr<GpuBackend> gpu = start();
        const std::string identity =
            gpu->identity() + ", driver " + nvidiaDriverVersion() + ", module " + cudaModuleStamp();
        nlohmann::json differences = rememberedChecks(file);
        if (!differences[identity].is_number()) {
            differences[identity] = differenceFromCpuDb(*gpu);
            rememberChecks(file, differences);
        }
        if (const double db = differences[identity]; db > trustedDifferenceDb)
            throw GpuFault("the " + gpu->description() + " gives wrong samples: they differ from the CPU's by " +
                           formatFixed(db, 0) +
                           " dB. It is checked again after an update of the driver or of Spectrail, or if you delete " +
                           inQuotes(file));
        return gpu;
    };
}

} // namespace spectrail
