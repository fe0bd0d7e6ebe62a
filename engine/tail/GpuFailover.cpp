#include "engine/tail/GpuFailover.h"

#include "engine/tail/FailoverProcessor.h"
#include "engine/tail/GpuBackend.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace spectrail {
namespace {

/// A group with sums is taken to keep one voice apart.
int likelyInverses(const GroupShape& shape) {
    return shape.sums == 0 ? shape.voices : std::min(shape.voices, shape.sums + 1);
}

} // namespace

GpuFailover::GpuFailover(std::unique_ptr<GpuBackend> gpu, std::unique_ptr<TailBackend> cpu, const Policy& policy)
    : cpu_(std::move(cpu)), policy_(policy), gpu_(std::move(gpu), policy.limitSeconds) {}

GpuFailover::GpuFailover(GpuStarter startGpu, std::unique_ptr<TailBackend> cpu, const Policy& policy)
    : cpu_(std::move(cpu)), policy_(policy), gpu_(std::move(startGpu), policy.limitSeconds) {
    if (!policy.insist)
        return;
    gpu_.start();
    if (const GpuThread::Status status = gpu_.status(); status.isRuledOut())
        throw std::runtime_error(status.whyNoGpu + status.failure);
}

std::string GpuFailover::description() const {
    const GpuThread::Status gpu = gpu_.status();
    const std::string cpu = cpu_->description();
    if (gpu.isRuledOut())
        return cpu + ": " + (gpu.failure.empty() ? gpu.whyNoGpu : "the GPU failed");

    const std::scoped_lock lock(mutex_);
    const auto onGpu = std::ranges::count_if(groups_, &FailoverProcessor::isOnGpu);
    const std::string both = onGpu > 0 ? gpu.name + " and " + cpu : cpu;
    for (const FailoverProcessor* group : groups_)
        if (const std::string refusal = group->refusal(); !refusal.empty())
            return std::string(both).append(": ").append(refusal);
    if (std::ranges::any_of(groups_, &FailoverProcessor::awaitsGpu))
        return both + ": the GPU is getting ready";
    if (!gpu.isStarted)
        return cpu + ": too little work to start the GPU";
    if (onGpu == 0 && (policy_.leastGpuFrames > 0 || policy_.leastCpuLoad > 0))
        return cpu + ": too little work for the " + gpu.name;
    return gpu.name + (onGpu < std::ssize(groups_) ? "; light groups stay on the CPU" : "");
}

std::unique_ptr<GroupProcessor> GpuFailover::makeGroupProcessor(const GroupShape& shape) {
    if (!suitsGpu(shape, likelyInverses(shape)))
        return std::make_unique<FailoverProcessor>(*this, shape, nullptr);

    const std::shared_ptr<GpuThread::Request> request = gpu_.request(shape);
    gpu_.await(*request, renderSecondsOf(shape) > 0 ? HUGE_VAL : policy_.patienceSeconds, policy_.isCancelled);
    try {
        if (const std::string cause = request->isDone ? request->refusal : failure(); policy_.insist && !cause.empty())
            throw std::runtime_error(cause);
        return std::make_unique<FailoverProcessor>(*this, shape, request);
    } catch (...) {
        gpu_.cancel(request, policy_.patienceSeconds);
        throw;
    }
}

std::uint64_t GpuFailover::hostBytes(const GroupShape& shape) const {
    if (!suitsGpu(shape, likelyInverses(shape)))
        return cpu_->hostBytes(shape);
    return cpu_->hostBytes(shape) + gpu_.hostBytes(shape) + GroupState::bytes(shape) +
           FailoverJournal::bytes(shape, policy_.checkpointSeconds);
}

double GpuFailover::estimatedHopSeconds(const GroupShape& shape, int inverses) const {
    const bool isOnGpu = suitsGpu(shape, inverses) && (policy_.insist || kindsOnGpu().contains(kindOf(shape)));
    return isOnGpu ? estimatedGpuHopSeconds(shape, inverses) : cpu_->estimatedHopSeconds(shape, inverses);
}

int GpuFailover::estimateRevision() const {
    std::set<Kind> kinds = kindsOnGpu();
    const std::scoped_lock lock(mutex_);
    if (kinds != revisedKinds_) {
        revisedKinds_ = std::move(kinds);
        ++revision_;
    }
    return revision_;
}

/// The kinds of group that may use the GPU's estimate. At least one group of the kind runs on a working GPU, and no
/// heavy one runs on the CPU, where that estimate would be too short.
std::set<GpuFailover::Kind> GpuFailover::kindsOnGpu() const {
    std::set<Kind> kinds;
    if (!failure().empty())
        return kinds;
    const std::scoped_lock lock(mutex_);
    for (const FailoverProcessor* group : groups_)
        if (group->isOnGpu())
            kinds.insert(kindOf(group->shape()));
    for (const FailoverProcessor* group : groups_)
        if (const GroupShape& shape = group->shape();
            !group->isOnGpu() &&
            (group->wantsGpu() || cpuLoadOf(shape, likelyInverses(shape)) >= policy_.leastCpuLoad / 2))
            kinds.erase(kindOf(shape));
    return kinds;
}

double GpuFailover::renderSecondsOf(const GroupShape& shape) const {
    return shape.renderSeconds > 0 ? shape.renderSeconds : audioSeconds_.load();
}

/// In cores.
double GpuFailover::cpuLoadOf(const GroupShape& shape, int inverses) const {
    return cpu_->estimatedHopSeconds(shape, inverses) * shape.sampleRate / shape.hop;
}

/// A render is judged by its own shape alone, so that the choice does not depend on what runs beside it.
bool GpuFailover::suitsGpu(const GroupShape& shape, int inverses) const {
    if (gpu_.status().isRuledOut() || std::int64_t{shape.voices} * shape.size * shape.maxHops < policy_.leastGpuFrames)
        return false;
    if (policy_.insist)
        return true;
    if (const double seconds = renderSecondsOf(shape); seconds > 0) {
        const double gpuLoad = estimatedGpuHopSeconds(shape, inverses) * shape.sampleRate / shape.hop;
        return (cpuLoadOf(shape, inverses) / policy_.cpuSpeedUp - gpuLoad) * seconds >= policy_.leastSavedSeconds;
    }
    return relievesTheCpu(shape, inverses);
}

/// The new group probably replaces one of its kind, which still plays.
bool GpuFailover::relievesTheCpu(const GroupShape& shape, int inverses) const {
    const std::scoped_lock lock(mutex_);
    double load = cpuLoadOf(shape, inverses);
    double replacedLoad = 0;
    bool wasOnGpu = false;
    for (const FailoverProcessor* group : groups_) {
        const GroupShape& other = group->shape();
        const bool countsAsOnGpu = group->isOnGpu() || group->awaitsGpu();
        const double otherLoad = countsAsOnGpu ? 0 : cpuLoadOf(other, likelyInverses(other));
        load += otherLoad;
        if (kindOf(other) == kindOf(shape)) {
            replacedLoad = std::max(replacedLoad, otherLoad);
            wasOnGpu = wasOnGpu || countsAsOnGpu;
        }
    }
    // The lower threshold keeps one voice from moving a group to and fro.
    return load - replacedLoad >= (wasOnGpu ? policy_.leastCpuLoad / 2 : policy_.leastCpuLoad);
}

} // namespace spectrail
