#include "gpu/Devices.h"

#include "gpu/Kernels.h"

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <functional>
#include <stdexcept>
#include <utility>
#include <vector>

namespace spectrail::gpu {
namespace {

constexpr const char* looking = "looking for a GPU";

std::string versionText(int version) {
    return std::to_string(version / 1000) + "." + std::to_string(version % 1000 / 10);
}

int countDevices() {
    int devices = 0; // left unwritten when there is no driver
    const cudaError_t result = cudaGetDeviceCount(&devices);
    if (result == cudaErrorInsufficientDriver || result == cudaErrorStubLibrary) {
        // A missing driver and an old one give the same code. Only the version tells them apart.
        int driver = 0;
        dismiss(result);
        dismiss(cudaDriverGetVersion(&driver));
        if (driver == 0 || result == cudaErrorStubLibrary)
            throw std::runtime_error("no NVIDIA driver is installed");
        throw std::runtime_error("the NVIDIA driver is too old: it supports CUDA " + versionText(driver) +
                                 ", and this build needs " + versionText(CUDART_VERSION) + ". Install driver " +
                                 (CUDART_VERSION >= 13'000 ? "580" : "525") +
                                 " or later, or build with your distribution's own CUDA");
    }
    if (result == cudaErrorNoDevice || (result == cudaSuccess && devices == 0))
        throw std::runtime_error("the NVIDIA driver finds no GPU. See whether nvidia-smi lists one, and whether "
                                 "CUDA_VISIBLE_DEVICES hides it");
    if (result != cudaSuccess) { // as after an update of the driver, or a suspend
        dismiss(result);
        throw std::runtime_error(std::string("the NVIDIA driver does not start (") + cudaGetErrorString(result) +
                                 "). Restart the computer, or else install the driver again");
    }
    return devices;
}

std::vector<GpuSurvey::Device> listDevices() {
    std::vector<GpuSurvey::Device> devices(countDevices());
    for (int number = 0; number < std::ssize(devices); ++number) {
        cudaDeviceProp properties{};
        int clockKhz = 0;
        check(cudaGetDeviceProperties(&properties, number), looking);
        check(cudaDeviceGetAttribute(&clockKhz, cudaDevAttrClockRate, number), looking);
        devices[number] = {properties.name, 10 * properties.major + properties.minor, properties.multiProcessorCount,
                           clockKhz / 1000, properties.totalGlobalMem};
    }
    return devices;
}

/// In proportion to its peak rate in single precision.
std::int64_t strengthOf(const GpuSurvey::Device& device) {
    const int lanesPerMultiprocessor = device.capability <= 80 ? 64 : 128;
    return std::int64_t{device.multiprocessors} * lanesPerMultiprocessor * device.clockMhz;
}

/// One or two digits are a device's number. More are a part of its name, as in "4090".
bool matches(const std::string& choice, int number, const std::string& name) {
    if (!choice.empty() && choice.size() <= 2 && choice.find_first_not_of("0123456789") == std::string::npos)
        return std::stoi(choice) == number;
    const auto lower = [](char letter) { return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter; };
    const auto alike = [&](char a, char b) { return lower(a) == lower(b); };
    return choice.empty() || std::search(name.begin(), name.end(), choice.begin(), choice.end(), alike) != name.end();
}

/// The number tells two cards of one model apart. It counts only those that CUDA_VISIBLE_DEVICES lists.
std::string identityOf(int number, const GpuSurvey& found) {
    const char* visible = std::getenv("CUDA_VISIBLE_DEVICES"); // NOLINT(concurrency-mt-unsafe): nothing sets it
    return found.devices[number].name + ", number " + std::to_string(number) + " of " +
           (visible == nullptr ? "all" : visible) + ", CUDA " + found.driverCudaVersion + ", runtime " +
           found.runtimeVersion + ", cuFFT " + found.cufftVersion;
}

} // namespace

GpuSurvey survey() {
    std::vector<GpuSurvey::Device> devices = listDevices();
    int driver = 0;
    int runtime = 0;
    int cufft = 0;
    check(cudaDriverGetVersion(&driver), looking);
    check(cudaRuntimeGetVersion(&runtime), looking);
    check(cufftGetVersion(&cufft), looking);
    return {versionText(driver), versionText(runtime),
            std::to_string(cufft / 1000) + "." + std::to_string(cufft % 1000 / 100) + "." + std::to_string(cufft % 100),
            std::move(devices)};
}

StartedDevice startDevice(const std::string& choice) {
    const GpuSurvey found = survey();
    const std::vector<GpuSurvey::Device>& devices = found.devices;
    std::vector<int> candidates;
    std::string all;
    for (int number = 0; number < std::ssize(devices); ++number) {
        if (matches(choice, number, devices[number].name))
            candidates.push_back(number);
        all += (number == 0 ? "" : ", ") + std::to_string(number) + " is " + devices[number].name;
    }
    if (candidates.empty())
        throw std::runtime_error("there is no GPU \"" + choice + "\" (" + all + ")");
    std::ranges::stable_sort(candidates, std::greater(), [&](int number) { return strengthOf(devices[number]); });

    std::string causes;
    for (const int number : candidates) {
        try {
            selectDevice(number);
            loadKernels();
            return {number, devices[number].name, identityOf(number, found)};
        } catch (const std::runtime_error& error) {
            causes += (causes.empty() ? "the " : ", and the ") + devices[number].name + " does not start (" +
                      error.what() + ")";
        }
    }
    throw std::runtime_error(causes + ". It takes a card of compute capability 7.5 or later with free memory, and a "
                                      "driver as new as the card");
}

void selectDevice(int number) {
    check(cudaSetDevice(number), "selecting the GPU");
}

} // namespace spectrail::gpu
