#include "engine/tail/FailoverBackend.h"

#include "engine/tail/FailoverProcessor.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace spectrail {

FailoverBackend::FailoverBackend(std::unique_ptr<Backend> gpu, std::unique_ptr<Backend> cpu, const Policy& policy)
    : cpu_(std::move(cpu)), policy_(policy), gpu_(std::move(gpu)) {}

FailoverBackend::FailoverBackend(GpuStarter startGpu, std::unique_ptr<Backend> cpu, const Policy& policy)
    : startGpu_(std::move(startGpu)), cpu_(std::move(cpu)), policy_(policy) {}

std::string FailoverBackend::description() const {
    const std::scoped_lock lock(mutex_);
    const auto onGpu = std::ranges::count_if(groups_, &FailoverProcessor::isOnGpu);
    if (!failure_.empty())
        return cpu_->description() + ": the GPU failed";
    if (!gpu_)
        return cpu_->description() + ": " + (whyNoGpu_.empty() ? "too little work to start the GPU" : whyNoGpu_);
    if (!refusal_.empty())
        return (onGpu > 0 ? gpu_->description() + " and " : "") + cpu_->description() + ": " + refusal_;
    if (onGpu == 0 && (policy_.leastGpuFrames > 0 || policy_.leastCpuLoad > 0))
        return cpu_->description() + ": too little work for the " + gpu_->description();
    return gpu_->description() + (onGpu < std::ssize(groups_) ? "; light groups stay on the CPU" : "");
}

std::unique_ptr<TailProcessor> FailoverBackend::makeProcessor(const GroupShape& shape) {
    if (Backend* gpu = suitsGpu(shape) ? startedGpu() : nullptr) {
        try {
            auto processor = std::make_unique<FailoverProcessor>(*this, shape, gpu);
            if (GroupState::bytes(shape) >= refusedBytes_) // a smaller success says nothing of the refused group
                remember(refusal_, {});
            return processor;
        } catch (const std::runtime_error& error) {
            if (policy_.insist)
                throw;
            refusedBytes_ = GroupState::bytes(shape);
            remember(refusal_, error.what());
        }
    }
    return std::make_unique<FailoverProcessor>(*this, shape, nullptr);
}

std::uint64_t FailoverBackend::hostBytes(const GroupShape& shape) const {
    if (!suitsGpu(shape))
        return cpu_->hostBytes(shape);
    const std::scoped_lock lock(mutex_);
    return cpu_->hostBytes(shape) + (gpu_ ? gpu_->hostBytes(shape) : GroupState::bytes(shape)) +
           GroupState::bytes(shape) + FailoverJournal::bytes(shape, policy_.checkpointSeconds);
}

std::string FailoverBackend::failure() const {
    const std::scoped_lock lock(mutex_);
    return failure_;
}

/// In cores. A group with sums is taken to keep one voice apart.
double FailoverBackend::cpuLoadOf(const GroupShape& shape) const {
    const int inverses = shape.sums == 0 ? shape.voices : std::min(shape.voices, shape.sums + 1);
    return cpu_->estimatedHopSeconds(shape, inverses) * shape.sampleRate / shape.hop;
}

bool FailoverBackend::suitsGpu(const GroupShape& shape) const {
    const std::scoped_lock lock(mutex_);
    if (!failure_.empty() || !whyNoGpu_.empty() ||
        std::int64_t{shape.voices} * shape.size * shape.maxHops < policy_.leastGpuFrames)
        return false;

    // The new group probably replaces one of its kind, which still plays.
    double load = cpuLoadOf(shape);
    double replacedLoad = 0;
    bool wasOnGpu = false;
    for (const FailoverProcessor* group : groups_) {
        const GroupShape& other = group->shape();
        const double otherLoad = group->isOnGpu() ? 0 : cpuLoadOf(other);
        load += otherLoad;
        if (other.size == shape.size && other.hop == shape.hop && other.window == shape.window) {
            replacedLoad = std::max(replacedLoad, otherLoad);
            wasOnGpu = wasOnGpu || group->isOnGpu();
        }
    }
    const double least = std::max(policy_.leastCpuLoad, policy_.leastCpuSeconds / std::max(audioSeconds_.load(), 1e-9));
    return load - replacedLoad >= (wasOnGpu ? least / 2 : least); // so that one voice does not move it to and fro
}

/// Null if there is none. Others may ask for the description while this takes its time.
Backend* FailoverBackend::startedGpu() {
    if (startGpu_)
        std::call_once(started_, [this] {
            try {
                std::unique_ptr<Backend> gpu = startGpu_();
                const std::scoped_lock lock(mutex_);
                gpu_ = std::move(gpu);
            } catch (const std::runtime_error& error) {
                remember(whyNoGpu_, error.what());
            }
        });
    return gpu_.get();
}

void FailoverBackend::remember(std::string& slot, const std::string& cause) {
    const std::scoped_lock lock(mutex_);
    slot = cause;
}

} // namespace spectrail
