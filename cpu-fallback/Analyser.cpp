#include "cpu-fallback/Analyser.h"

#include "engine/base/Assert.h"
#include "engine/mix/MixKernels.h"

#include <algorithm>
#include <array>
#include <cstdint>

namespace spectrail::cpu {

Analyser::Analyser(const GroupShape& shape, int hops, const ShapeTables& tables, WorkerPool& pool)
    : tables_(tables), pool_(pool), size_(shape.size), hop_(shape.hop), window_(shape.windowSamples()),
      history_(window_ + (hops - 1) * hop_), silentFrames_(window_),
      results_((shape.window == 0 ? 2 : 6) * hops, window_ / 2 + 1),
      cache_(shape.window != 0 && shape.voices > 1 ? 2 * hops : 0, shape.bins()) {
    const int packed = tables.large ? LargeAnalysis::matrixFloats(size_) : RealTransform::packedFloats(window_);
    for (int worker = 0; worker < std::min(2 * hops, pool.workersFor(std::int64_t{4} * hops * window_)); ++worker)
        scratch_.push_back({Floats(window_), Floats(packed), PaddedBins(shape.window == 0 ? 0 : 1, window_ / 2 + 1)});
}

void Analyser::appendToHistory(ConstStereoView input) {
    SPECTRAIL_ASSERT(input.frames % hop_ == 0 && input.frames - hop_ <= history_.frames() - window_);
    for (int hop = 0; hop < input.frames / hop_; ++hop) {
        const ConstStereoView fresh = input.slice(hop * hop_, hop_);
        copy(fresh, history_.view().from(historyEnd_));
        historyEnd_ = (historyEnd_ + hop_) % history_.frames();
        silentFrames_ = peakOf(fresh) == 0 ? silentFrames_ + hop_ : 0;
        silentBlock_[hop] = isSilent();
        blockStart_[hop] = (historyEnd_ + history_.frames() - window_) % history_.frames();
    }
}

void Analyser::analyse(ConstStereoView input) {
    appendToHistory(input);
    isCached_ = false;
    const int hops = input.frames / hop_;
    heardHops_ = static_cast<int>(std::count(silentBlock_.begin(), silentBlock_.begin() + hops, false));
    pool_.forEach(2 * hops, pool_.workersFor(std::int64_t{4} * heardHops_ * window_), [&](int item, int worker) {
        if (hears(item / 2))
            analyse(item / 2, item % 2, scratch_.at(worker));
    });
}

void Analyser::analyseWindows(int hops, const StretchProcessor::NextWindow& nextWindow) {
    heardHops_ = 0;
    isCached_ = false;
    for (int hop = 0; hop < hops; ++hop) {
        restore([&](StereoView history) { copy(nextWindow(), history); });
        blockStart_[hop] = 0;
        silentBlock_[hop] = isSilent();
        heardHops_ += hears(hop) ? 1 : 0;
        for (int channel = 0; channel < 2 && hears(hop); ++channel)
            analyse(hop, channel, scratch_.front());
    }
}

void Analyser::analyse(int hop, int channel, Scratch& scratch) {
    const float* history = history_.view().channel(channel);
    const int first = blockStart_[hop];
    const int beforeWrap = std::min(window_, history_.frames() - first);
    float* samples = scratch.samples.data();
    const auto windowed = [&](const float* window) {
        multiply(history + first, window, samples, beforeWrap);
        multiply(history, window + beforeWrap, samples + beforeWrap, window_ - beforeWrap);
        return samples;
    };
    if (tables_.large)
        return analyseLarge(*tables_.large, history, history_.frames(), first, scratch.packed.data(), samples,
                            results_[2 * hop + channel]);
    const RealTransform& transform = tables_.ofWindow();
    if (window_ == size_)
        return transform.magnitudes(windowed(tables_.analysis.data()), scratch.packed.data(),
                                    results_[2 * hop + channel]);

    const CoarseBins bins = coarse(hop, channel);
    const SplitBins slope{bins.offset, scratch.slope[0]};
    for (const int kind : {0, window_}) {
        transform.forward(windowed(tables_.analysis.data() + kind), scratch.packed.data());
        unpackSpectrum(transform.twiddles(), scratch.packed.data(),
                       kind == 0 ? SplitBins{bins.noise, bins.tonal} : slope);
    }
    reassign(bins, slope);
}

CoarseBins Analyser::coarse(int hop, int channel) {
    const int first = 3 * (2 * hop + channel);
    return {results_[first], results_[first + 1], results_[first + 2], window_ / 2 + 1};
}

void Analyser::cacheMagnitudes(int hops) {
    isCached_ = window_ < size_;
    pool_.forEach(isCached_ ? 2 * hops : 0, pool_.workersFor(std::int64_t{heardHops_} * size_ / 4),
                  [&](int item, int /*worker*/) {
                      if (hears(item / 2))
                          spreadBins(coarse(item / 2, item % 2), size_ / window_, {0, size_ / 2 + 1}, cache_[item]);
                  });
}

ConstStereoView Analyser::magnitudes(int hop, BinRange range, StereoView scratch) {
    if (!hears(hop))
        return {};
    if (PaddedBins& whole = isCached_ ? cache_ : results_; isCached_ || window_ == size_)
        return {whole[2 * hop] + range.first, whole[2 * hop + 1] + range.first, range.count()};
    for (const int channel : {0, 1})
        spreadBins(coarse(hop, channel), size_ / window_, range, scratch.channel(channel));
    return scratch.first(range.count());
}

void Analyser::save(StereoView history) const {
    const int newer = std::min(historyEnd_, window_);
    const int older = window_ - newer;
    copy(history_.view().from(history_.frames() - older), history);
    copy(history_.view().slice(historyEnd_ - newer, newer), history.from(older));
}

void Analyser::restore(const std::function<void(StereoView)>& write) {
    write(history_.first(window_));
    historyEnd_ = window_ % history_.frames();
    silentFrames_ = peakOf(history_.first(window_)) == 0 ? window_ : 0;
}

} // namespace spectrail::cpu
