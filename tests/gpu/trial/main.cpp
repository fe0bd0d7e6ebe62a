// spectrail-gpu-trial: one step of try-gpu. Its last line goes into the closing table.

#include "tests/gpu/trial/Trial.h"

#include "app/compute/SelfTest.h"
#include "app/system/Machine.h"
#include "engine/base/Units.h"

#include <exception>
#include <iostream>
#include <map>
#include <string>

#include <dlfcn.h>

namespace spectrail::trial {
namespace {

std::string describeDevice(const Settings& /*settings*/) {
    const Stopwatch watch;
    const GpuSurvey survey = surveyGpus();
    for (const GpuSurvey::Device& device : survey.devices)
        std::cout << device.name << ": compute capability " << formatFixed(device.capability / 10.0, 1) << ", "
                  << device.multiprocessors << " multiprocessors at " << device.clockMhz << " MHz, "
                  << formatBytes(device.memoryBytes) << std::endl;
    const Compute gpu({BackendChoice::Cuda});
    return gpu.description() + ", CUDA " + survey.driverCudaVersion + ", cuFFT " + survey.cufftVersion +
           ", started in " + formatFixed(watch.seconds(), 2) + " s";
}

/// The device is broken after its journal has filled and so forced a checkpoint. So the CPU must read one from the
/// pinned memory of a failed device.
std::string failOver(const Settings& settings) {
    const Case played = caseNamed("batch", settings.small);
    const StereoBuffer input = inputOf(settings, 2);
    Compute gpu({.backend = BackendChoice::Cuda, .threads = 1, .live = true});
    void* library = dlopen((programFolder() / "libspectrail-gpu-fault.so").c_str(), RTLD_NOW);
    if (library == nullptr)
        throw Error(dlerror());
    auto* breakGpu = reinterpret_cast<bool (*)()>(dlsym(library, "spectrailBreakGpu"));

    bool isBroken = false;
    const StereoBuffer found = reverbOn(gpu, played, input.view(), [&](int frame) {
        if (isBroken || frame < 3 * sampleRate / 2)
            return;
        requireNoFailure(gpu);
        isBroken = breakGpu();
    });
    if (gpu.gpuFailure().empty())
        throw Error(isBroken ? "The GPU's failure went unnoticed." : "The GPU could not be made to fail.");
    std::cout << gpu.gpuFailure() << std::endl;
    Compute cpu({BackendChoice::Cpu});
    return "the CPU took over, " + requireAgreement(played, found, reverbOn(cpu, played, input.view()));
}

/// For compute-sanitizer: the self-test's cases of up to size 8,192, which launch every kernel.
std::string launchEveryKernel(const Settings& /*settings*/) {
    Compute gpu({BackendChoice::Cuda, 1});
    int cases = 0;
    for (const SelfTestCase& shape : selfTestCases()) {
        if (shape.size > 8192)
            continue;
        const double db = differenceDb(gpu.cpuTailBackend(), gpu.tailBackend(), gpu.pool(), shape);
        requireNoFailure(gpu);
        std::cout << shape.name() << ": " << formatFixed(db, 0) << " dB" << std::endl;
        ++cases;
    }
    return std::to_string(cases) + " cases ran";
}

/// For ncu: one call of eight hops.
std::string computeOneCall(const Settings& settings) {
    Compute gpu({BackendChoice::Cuda, 1});
    reverbOn(gpu, caseNamed("256-short-window", settings.small), inputOf(settings, 0.35).view());
    requireNoFailure(gpu);
    return "one call ran";
}

} // namespace
} // namespace spectrail::trial

int main(int argc, char** argv) {
    using namespace spectrail::trial;
    const std::map<std::string, std::string (*)(const Settings&)> steps{
        {"device", describeDevice}, {"render", timeRenders},        {"live", playLive},
        {"fail-over", failOver},    {"kernels", launchEveryKernel}, {"one-call", computeOneCall}};
    if (argc < 5 || !steps.contains(argv[4])) {
        std::cerr << "try-gpu runs this program, as: spectrail-gpu-trial full|small SCRATCH SOUND|- STEP [CASE]\n";
        return 2;
    }
    try {
        const Settings settings{std::string(argv[1]) == "small", std::string(argv[3]) == "-" ? "" : argv[3], argv[2],
                                argc > 5 ? argv[5] : ""};
        const std::string result = steps.at(argv[4])(settings);
        std::cout << result << std::endl;
        return 0;
    } catch (const std::exception& error) {
        std::cout << error.what() << std::endl;
        return 1;
    }
}
