#include "cpu-fallback/Analyser.h"

#include "engine/base/Assert.h"
#include "engine/mix/MixKernels.h"

#include <algorithm>
#include <array>

namespace spectrail::cpu {

Analyser::Analyser(const GroupShape& shape, const Tables& tables)
    : tables_(tables), hop_(shape.hop), window_(shape.windowSamples()), bins_(shape.bins()),
      history_(window_ + (shape.maxHops - 1) * hop_), silentFrames_(window_), silentBlock_(shape.maxHops) {
    for (int hop = 0; hop < shape.maxHops; ++hop)
        magnitudes_.emplace_back(bins_ + 2 * binPadding);
}

void Analyser::remember(ConstStereoView input) {
    hops_ = input.frames / hop_;
    SPECTRAIL_ASSERT(hops_ * hop_ == input.frames && hops_ <= std::ssize(magnitudes_));
    for (int hop = 0; hop < hops_; ++hop) {
        const ConstStereoView fresh = input.slice(hop * hop_, hop_);
        copy(fresh, history_.view().from(historyEnd_));
        historyEnd_ = (historyEnd_ + hop_) % history_.frames();
        silentFrames_ = peakOf(fresh) == 0 ? silentFrames_ + hop_ : 0;
        silentBlock_[hop] = isSilent() ? 1 : 0;
    }
}

int Analyser::blockStart(int hop) const {
    return (historyEnd_ + history_.frames() - (hops_ - 1 - hop) * hop_ - window_) % history_.frames();
}

void Analyser::writeBlock(int hop, int channel, const Floats& window, float* samples) const {
    const int first = blockStart(hop);
    const int beforeWrap = std::min(window_, history_.frames() - first);
    const float* history = history_.view().channel(channel);
    multiply(history + first, window.data(), samples, beforeWrap);
    multiply(history, window.data() + beforeWrap, samples + beforeWrap, window_ - beforeWrap);
}

void Analyser::analyse(int hop, int channel, Workspace& workspace) {
    if (silentBlock_[hop] != 0)
        return;
    float* samples = workspace.samples.data();
    float* magnitudes = magnitudes_[hop].view().channel(channel);
    if (tables_.large) {
        tables_.large->magnitudes(history_.view().channel(channel), history_.frames(), blockStart(hop),
                                  workspace.packed.data(), samples, magnitudes);
        return;
    }
    if (!tables_.shortWindow) {
        writeBlock(hop, channel, tables_.analysis, samples);
        tables_.transform.magnitudes(samples, workspace.packed.data(), magnitudes);
        return;
    }

    const int coarseBins = window_ / 2 + 1;
    std::array<SplitBins, 2> spectra;
    for (const int kind : {0, 1}) {
        float* first = workspace.spectra.view().channel(kind) + binPadding;
        spectra[kind] = {first, first + window_ / 2 + 3 * std::ptrdiff_t{binPadding}};
        writeBlock(hop, channel, tables_.shortWindow->windows[kind], samples);
        tables_.shortWindow->transform.spectrum(samples, workspace.packed.data(), spectra[kind]);
    }
    reassign(spectra[0], spectra[1], coarseBins, (bins_ - 1) / (coarseBins - 1), magnitudes);
}

ConstStereoView Analyser::magnitudes(int hop) const {
    return silentBlock_[hop] != 0 ? ConstStereoView{} : magnitudes_[hop].view().first(bins_);
}

void Analyser::save(StereoView history) const {
    const int newer = std::min(historyEnd_, window_);
    const int older = window_ - newer;
    copy(history_.view().from(history_.frames() - older), history);
    copy(history_.view().slice(historyEnd_ - newer, newer), history.from(older));
}

void Analyser::restore(ConstStereoView history) {
    copy(history, history_.view());
    historyEnd_ = window_ % history_.frames();
    silentFrames_ = peakOf(history) == 0 ? window_ : 0;
}

} // namespace spectrail::cpu
