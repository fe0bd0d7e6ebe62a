#include "cpu-fallback/CpuTailBackend.h"

#include "cpu-fallback/Processor.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>
#include <mutex>
#include <numbers>
#include <span>
#include <string>
#include <tuple>
#include <vector>

namespace spectrail::cpu {
namespace {

class CpuTailBackend : public TailBackend {
public:
    explicit CpuTailBackend(WorkerPool& pool) : pool_(pool) {}

    std::string description() const override { return std::string("CPU (") + instructionSet() + ")"; }

    std::unique_ptr<GroupProcessor> makeGroupProcessor(const GroupShape& shape) override {
        return std::make_unique<Processor>(shape, tablesFor(shape), pool_);
    }

    std::uint64_t hostBytes(const GroupShape& shape) const override { return Processor::bytes(shape, pool_.threads()); }

    /// The weights are those of the benchmarks' stages, in butterflies a sample.
    double estimatedHopSeconds(const GroupShape& shape, int inverses) const override {
        const BlockGeometry geometry = shape.geometry();
        const double analysis =
            shape.window == 0 ? geometry.sizeLog2 : 1 + 2 * std::log2(shape.window) * shape.window / shape.size;
        const double voice = geometry.hopsPerNoise() == 1 ? 4 : 5;
        const double inverse = Thinning::pays(geometry) ? 5 : geometry.sizeLog2 - 4;
        return secondsPerButterfly * shape.size * (analysis + shape.voices * voice + inverses * inverse);
    }

    int estimateRevision() const override { return 0; }

private:
    /// About four times what a 2 GHz core takes for a stereo voice, per butterfly of its transform.
    static constexpr double secondsPerButterfly = 3e-9;

    /// Shared, since a group gets a new processor whenever a voice joins or leaves it.
    std::shared_ptr<const ShapeTables> tablesFor(const GroupShape& shape) {
        const std::scoped_lock lock(mutex_);
        std::weak_ptr<const ShapeTables>& known = tables_[{shape.sampleRate, shape.size, shape.hop, shape.window}];
        std::shared_ptr<const ShapeTables> tables = known.lock();
        if (!tables)
            known = tables = std::make_shared<const ShapeTables>(shape);
        return tables;
    }

    WorkerPool& pool_;
    std::mutex mutex_;
    std::map<std::tuple<int, int, int, int>, std::weak_ptr<const ShapeTables>> tables_;
};

class HannMeter : public SpectrumMeter {
public:
    HannMeter(int sampleRate, int size)
        : transform_(size), rowBins_(viewRowBins(sampleRate, size)), window_(size), block_(size),
          packed_(RealTransform::packedFloats(size)), magnitudes_(size / 2 + 1 + binPadding), peaks_(magnitudes_) {
        for (int n = 0; n < size; ++n) // a sine's peak is a quarter of the size, before this scale
            window_[n] = static_cast<float>(std::pow(std::sin(std::numbers::pi * (n + 0.5) / size), 2) * 4 / size);
    }

    void measure(ConstStereoView block, std::span<float> rows) override {
        std::ranges::fill(peaks_, 0.0F);
        for (const int channel : {0, 1}) {
            multiply(block.channel(channel), window_.data(), block_.data(), block.frames);
            transform_.magnitudes(block_.data(), packed_.data(), magnitudes_.data());
            raiseTo(magnitudes_.data(), peaks_.data(), block.frames / 2 + 1);
        }
        reduceToRows(peaks_.data(), rowBins_, rows);
    }

private:
    RealTransform transform_;
    std::vector<RowBins> rowBins_;
    Floats window_;
    Floats block_;
    Floats packed_;
    Floats magnitudes_;
    Floats peaks_;
};

} // namespace

std::unique_ptr<TailBackend> makeTailBackend(WorkerPool& pool) {
    return std::make_unique<CpuTailBackend>(pool);
}

std::unique_ptr<StretchProcessor> makeStretchProcessor(const GroupShape& shape, WorkerPool& pool) {
    return std::make_unique<Processor>(shape, std::make_shared<const ShapeTables>(shape), pool);
}

std::unique_ptr<SpectrumMeter> makeSpectrumMeter(int sampleRate, int size) {
    return std::make_unique<HannMeter>(sampleRate, size);
}

} // namespace spectrail::cpu
