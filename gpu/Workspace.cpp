#include "gpu/Workspace.h"

#include "engine/tail/Windows.h"

#include <algorithm>
#include <bit>
#include <cstring>

namespace spectrail::gpu {
namespace {

constexpr int lowestRank = 100;

/// A group's deadline is its hop. Under 5 ms that is rank 0, and each factor of 4 is one more: rank 5 starts at 1.3 s.
int streamRank(const GroupShape& shape) {
    const auto periods = static_cast<unsigned>(std::int64_t{shape.hop} * 200 / shape.sampleRate);
    return (static_cast<int>(std::bit_width(periods)) + 1) / 2;
}

std::size_t stateFloats(const GroupShape& shape) {
    return GroupState::bytes(shape) / sizeof(float);
}

std::size_t tailFloats(const GroupShape& shape) {
    return std::size_t{2} * shape.voices * shape.maxHops * shape.hop;
}

std::size_t readOutFloats(const GroupShape& shape) {
    return std::max(viewRows, shape.voices);
}

std::size_t stagingFloats(const GroupShape& shape) {
    return std::max({tailFloats(shape), std::size_t{2} * shape.outputs() * shape.hop, readOutFloats(shape),
                     std::size_t{2} * shape.bins(), viewRows * sizeof(RowBins) / sizeof(float)});
}

std::size_t inputFloats(const GroupShape& shape) {
    return std::size_t{2} * std::max(shape.windowSamples(), shape.maxHops * shape.hop); // a restore passes a window
}

template <class T>
void uploadConstant(const T* values, std::size_t count, T* device, const Workspace& workspace) {
    std::memcpy(workspace.staging.data(), values, count * sizeof(T));
    workspace.stream.upload(reinterpret_cast<const T*>(workspace.staging.data()), device, count);
    workspace.stream.finish();
}

} // namespace

Workspace::Workspace(const GroupShape& shape, double timeoutSeconds)
    : capacity(shape), stream(streamRank(shape), timeoutSeconds), saveStream(lowestRank, timeoutSeconds),
      pinnedInput(inputFloats(shape)), staging(stagingFloats(shape)), pinnedSnapshot(stateFloats(shape)),
      tails(tailFloats(shape)), readOut(readOutFloats(shape)) {
    plan();
}

std::uint64_t Workspace::deviceBytes(const GroupShape& shape) {
    const std::uint64_t block = std::uint64_t{2} * sizeof(float) * (shape.size + 2); // two channels, in time or in bins
    const std::uint64_t perVoiceAndHop = 3 * block + block / 2; // spectra, blocks and work area; envelopes
    const std::uint64_t shared =
        (shape.maxHops * (shape.window == 0 ? 1 : 3) + 2) * block; // analysis, history, windows
    return shape.voices * (shape.maxHops * perVoiceAndHop + block) + shared + GroupState::bytes(shape) +
           sizeof(float) * (tailFloats(shape) + std::uint64_t{2} * shape.outputs() * shape.hop);
}

std::uint64_t Workspace::pinnedBytes(const GroupShape& shape) {
    return sizeof(float) * (stagingFloats(shape) + inputFloats(shape) + stateFloats(shape));
}

void Workspace::plan() {
    for (std::size_t count = 1; count <= hops; count *= 2)
        plans_.emplace_back(CUFFT_R2C, capacity.windowSamples(), (capacity.window == 0 ? 2 : 4) * count, stream);
    for (std::size_t count = 1; count / 2 < voices * hops; count *= 2)
        plans_.emplace_back(CUFFT_C2R, capacity.size, 2 * std::min(count, voices * hops), stream);
    workArea_ = DeviceArray<std::byte>(std::ranges::max_element(plans_, {}, &FftPlan::workBytes)->workBytes() + 1);
    for (const FftPlan& each : plans_)
        each.setWorkArea(workArea_.data());
}

void Workspace::warmUp() {
    const BlockGeometry geometry = capacity.geometry();
    const auto put = [&](const auto& values, auto* device) {
        uploadConstant(values.data(), values.size(), device, *this);
    };
    put(spectrail::analysisWindow(geometry, capacity.window), analysisWindow.data());
    put(spectrail::synthesisWindow(geometry), synthesisWindow.data());
    put(carrierBlend(geometry), blend.data());
    put(viewRowBins(capacity.sampleRate, capacity.size), rowBins.data());

    for (std::size_t count = 1; count / 2 < voices * hops; count *= 2) {
        stream.zero(spectra);
        invert(std::min(count, voices * hops));
    }
    for (int count = 1; count <= capacity.maxHops; count *= 2)
        transformInput(count);
    stream.finish();
}

void Workspace::silence() const {
    stream.zero(history);
    stream.zero(envelopes);
    stream.zero(overlap);
    stream.finish();
}

bool Workspace::serves(const GroupShape& shape) const {
    return shape.sampleRate == capacity.sampleRate && shape.size == capacity.size && shape.hop == capacity.hop &&
           shape.window == capacity.window && shape.maxHops == capacity.maxHops && shape.voices <= capacity.voices &&
           shape.outputs() <= capacity.outputs();
}

void Workspace::transformInput(int count) const {
    plans_[std::countr_zero(static_cast<unsigned>(count))].forward(
        blocks.data(), capacity.window == 0 ? analysis.data() : shortSpectra.data());
}

void Workspace::invert(std::size_t count) const {
    if (const std::size_t padding = std::min(std::bit_ceil(count), voices * hops) - count; padding > 0)
        stream.zero(spectra.data() + count * 2 * bins, padding * 2 * bins);
    plans_[std::bit_width(hops) + std::bit_width(count - 1)].inverse(spectra.data(), blocks.data());
}

} // namespace spectrail::gpu
