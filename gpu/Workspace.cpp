#include "gpu/Workspace.h"

#include "engine/tail/Windows.h"

#include <algorithm>
#include <array>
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
                     static_cast<std::size_t>(shape.size), viewRows * sizeof(RowBins) / sizeof(float)});
}

std::size_t inputFloats(const GroupShape& shape) {
    return std::size_t{2} * std::max(shape.windowSamples(), shape.maxHops * shape.hop); // a restore passes a window
}

int windowKinds(const GroupShape& shape) {
    return shape.window == 0 ? 1 : 2;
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
      pinnedRings(1), coefficients(shape.voices), routes(shape.voices), mixes(shape.voices), members(shape.voices),
      slotOutputs(shape.voices), chosen(shape.voices), sources(shape.outputs() + shape.voices) {
    const std::size_t voices = shape.voices;
    const std::size_t hops = shape.maxHops;
    const std::size_t bins = shape.bins();
    const std::size_t window = shape.windowSamples();

    analysisWindows = DeviceArray<float>(windowKinds(shape) * window);
    synthesisWindow = DeviceArray<float>(std::size_t{2} * shape.hop);
    blend = DeviceArray<float>(shape.geometry().hopsPerNoise() + 1);
    rowBins = DeviceArray<RowBins>(viewRows);
    curves = DeviceArray<float>(voices * bins);

    history = DeviceArray<float>(2 * (window + (hops - 1) * shape.hop));
    envelopes = DeviceArray<float>(voices * 2 * bins);
    overlap = DeviceArray<float>(std::size_t{2} * shape.outputs() * shape.hop);
    snapshot = DeviceArray<float>(stateFloats(shape));

    blocks = DeviceArray<float>(voices * hops * 2 * shape.size);
    if (shape.window != 0) {
        coarse = DeviceArray<CoarseBin>(hops * 2 * (window / 2 + 1));
        shortSpectra = DeviceArray<cufftComplex>(2 * coarse.size());
    }
    analysis = DeviceArray<cufftComplex>(hops * 2 * bins);
    if (hops > 1)
        envelopesBetween = DeviceArray<float>((hops - 1) * envelopes.size());
    nextEnvelopes = DeviceArray<float>(envelopes.size());
    recipes = DeviceArray<CarrierRecipe>(voices * hops);
    spectra = DeviceArray<cufftComplex>(voices * analysis.size());
    tails = DeviceArray<float>(tailFloats(shape));
    readOut = DeviceArray<float>(readOutFloats(shape));
    rings = DeviceArray<std::int32_t>(1);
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

int Workspace::inverseBatch(std::size_t plan) const {
    return std::min(1 << plan, capacity.voices * capacity.maxHops);
}

void Workspace::plan() {
    for (std::size_t hops = 1; hops <= static_cast<std::size_t>(capacity.maxHops); hops *= 2)
        forwardPlans_.emplace_back(CUFFT_R2C, capacity.windowSamples(), 2 * hops * windowKinds(capacity), stream);
    for (int batch = 0; batch < capacity.voices * capacity.maxHops;) {
        batch = inverseBatch(inversePlans_.size());
        inversePlans_.emplace_back(CUFFT_C2R, capacity.size, std::size_t{2} * batch, stream);
    }

    std::size_t workBytes = 1;
    for (const auto* plans : {&forwardPlans_, &inversePlans_})
        for (const FftPlan& each : *plans)
            workBytes = std::max(workBytes, each.workBytes());
    workArea_ = DeviceArray<std::byte>(workBytes);
    for (const auto* plans : {&forwardPlans_, &inversePlans_})
        for (const FftPlan& each : *plans)
            each.setWorkArea(workArea_.data());
}

void Workspace::warmUp() {
    const BlockGeometry geometry = capacity.geometry();
    const auto put = [&](const auto& values, auto* device) {
        uploadConstant(values.data(), values.size(), device, *this);
    };
    if (capacity.window == 0) {
        put(analysisWindow(geometry), analysisWindows.data());
    } else {
        const std::array<Floats, 2> windows = shortWindows(capacity.window);
        put(windows[0], analysisWindows.data());
        put(windows[1], analysisWindows.data() + capacity.window);
    }
    put(spectrail::synthesisWindow(geometry), synthesisWindow.data());
    put(carrierBlend(geometry), blend.data());
    put(viewRowBins(capacity.sampleRate, capacity.size), rowBins.data());

    for (std::size_t index = 0; index < inversePlans_.size(); ++index) {
        stream.zero(spectra.data(), std::size_t{2} * inverseBatch(index) * capacity.bins());
        invert(inverseBatch(index));
    }
    for (int hops = 1; hops <= capacity.maxHops; hops *= 2)
        transformInput(hops);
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

void Workspace::transformInput(int hops) const {
    forwardPlans_[std::countr_zero(static_cast<unsigned>(hops))].forward(
        blocks.data(), capacity.window == 0 ? analysis.data() : shortSpectra.data());
}

void Workspace::invert(int count) const {
    const auto index = static_cast<std::size_t>(std::bit_width(static_cast<unsigned>(count - 1)));
    const std::size_t blockBins = std::size_t{2} * capacity.bins();
    if (const int padding = inverseBatch(index) - count; padding > 0)
        stream.zero(spectra.data() + count * blockBins, padding * blockBins);
    inversePlans_[index].inverse(spectra.data(), blocks.data());
}

} // namespace spectrail::gpu
