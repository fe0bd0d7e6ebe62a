#include "tests/gpu/emulation/Device.h"

#include <iterator>
#include <utility>

namespace emulation {
namespace {

Device& theDevice() {
    static Device device;
    return device;
}

} // namespace

Access::Access() : device_(theDevice()), lock_(device_.mutex) {}

cudaError_t Device::enter() {
    const std::int64_t call = counters.calls++;
    if (setup.failingCall < 0 || call < setup.failingCall || (call > setup.failingCall && !setup.sticky))
        return cudaSuccess;
    anyFailure = true;
    return setup.sticky ? cudaErrorLaunchFailure : cudaErrorMemoryAllocation;
}

cudaError_t Device::violation(const std::string& what) {
    violations.push_back(what);
    return cudaErrorInvalidValue;
}

bool Device::holds(const void* start, std::size_t bytes, bool onDevice) const {
    const auto* first = static_cast<const char*>(start);
    const auto after = allocations.upper_bound(first);
    if (after == allocations.begin())
        return false;
    const auto& [base, allocation] = *std::prev(after);
    return allocation.onDevice == onDevice && first + bytes <= base + allocation.bytes;
}

cudaError_t Device::enqueue(cudaStream_t stream, std::function<void()> work) {
    const auto queue = streams.find(stream);
    if (queue == streams.end())
        return violation("work on the default stream, or on one that does not exist");
    if (queue->second.device != selectedDevice)
        return violation("work on the stream of a device that is not selected");
    queue->second.work.push_back(std::move(work));
    return cudaSuccess;
}

void Device::record(Step::Kind kind, cudaStream_t stream, std::size_t bytes) {
    if (steps && streams.contains(stream))
        steps->push_back({kind, streams[stream].priority, static_cast<std::int64_t>(bytes)});
}

cudaError_t Device::drainForRelease() {
    const cudaError_t result = enter();
    ++counters.releases;
    for (auto& stream : streams) {
        Queue& queue = stream.second;
        if (isStalled(queue))
            violation("a release that would wait for a stalled stream");
        if (isStalled(queue) || (anyFailure && setup.sticky))
            queue.work.clear();
        run(queue);
    }
    return result;
}

void reset(const Setup& setup) {
    const Access device;
    device->setup = setup;
    device->counters = {.deviceBytes = device->counters.deviceBytes};
    device->anyFailure = false;
    device->violations.clear();
    device->stalledFrom.reset();
    device->steps.reset();
    device->launchedKernels.clear();
    if (device->streams.empty())
        device->loadedKernels.clear();
}

void loseDevice() {
    const Access device;
    device->setup.failingCall = device->counters.calls;
    device->setup.sticky = true;
}

void stall(int fromPriority) {
    Access()->stalledFrom = fromPriority;
}

void stallPlanning() {
    Access()->planningIsStalled = true;
}

void resume() {
    const Access device;
    device->stalledFrom.reset();
    device->planningIsStalled = false;
}

int idleKernels() {
    const Access device;
    return static_cast<int>(device->loadedKernels.size() - device->launchedKernels.size());
}

std::vector<Step> takeSteps() {
    return std::exchange(Access()->steps, std::vector<Step>{}).value_or(std::vector<Step>{});
}

Counters counters() {
    return Access()->counters;
}

std::string faults() {
    const Access device;
    std::string text;
    for (const std::string& violation : device->violations)
        text += violation + "; ";
    if (const std::size_t leaks = device->allocations.size() + device->streams.size() + device->transforms.size();
        leaks > 0)
        text += std::to_string(leaks) + " allocations, streams or plans were not released";
    return text;
}

} // namespace emulation
