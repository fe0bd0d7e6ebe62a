#include "cpu-fallback/CpuProcessor.h"

#include "engine/mix/MixKernels.h"
#include "engine/tail/Windows.h"

namespace spectrail::cpu {
namespace {

/// A voice whose envelopes have all fallen below this (-240 dB) sleeps until there is input again.
constexpr float sleepBelow = 1e-12F;

/// Less work than this many transformed frames is done sooner than a helper wakes up.
constexpr std::int64_t framesWorthAHelper = 1 << 16;

int seatsFor(const GroupShape& shape, int threads) {
    const std::int64_t frames = std::int64_t{shape.size} * shape.voices * shape.maxHops;
    return static_cast<int>(
        std::clamp<std::int64_t>(frames / framesWorthAHelper, 1, std::min(threads, std::max(shape.voices, 2))));
}

/// to[k] = from[k - distance], with zeros where that is out of range. The two may be the same.
void moveBins(const float* from, float* to, int bins, int distance) {
    const int gap = std::min(std::abs(distance), bins);
    if (distance > 0) {
        std::copy_backward(from, from + bins - gap, to + bins);
        std::fill_n(to, gap, 0.0F);
    } else {
        std::copy(from + gap, from + bins, to);
        std::fill_n(to + bins - gap, gap, 0.0F);
    }
}

void releaseOverlap(StereoBuffer& overlap, StereoView finished) {
    copy(overlap.view(), finished);
    clear(overlap.view());
}

} // namespace

Tables::Tables(const GroupShape& shape)
    : transform(shape.size), analysis(analysisWindow(shape.geometry())), synthesis(synthesisWindow(shape.geometry())),
      blend(carrierBlend(shape.geometry())), rowBins(viewRowBins(shape.sampleRate, shape.size)) {
    if (PrunedInverse::pays(shape.geometry()))
        pruned.emplace(shape.geometry()).compensate(synthesis);
}

CpuProcessor::CpuProcessor(const GroupShape& shape, std::shared_ptr<const Tables> tables, WorkerPool& pool)
    : shape_(shape), geometry_(shape.geometry()), tables_(std::move(tables)), pool_(pool),
      history_(shape.size + (shape.maxHops - 1) * shape.hop), silentFrames_(shape.size), silentBlock_(shape.maxHops) {
    const int paddedBins = shape.bins() + binPadding;
    for (int hop = 0; hop < shape.maxHops; ++hop)
        magnitudes_.emplace_back(paddedBins);
    for (int voice = 0; voice < shape.voices; ++voice)
        voices_.push_back({{}, StereoBuffer(paddedBins), StereoBuffer(shape.hop)});
    const int spectrumFloats =
        std::max(RealTransform::packedFloats(shape.size), PrunedInverse::spectrumFloats(shape.size));
    for (int seat = 0; seat < seatsFor(shape, pool.threads()); ++seat)
        seats_.push_back({StereoBuffer(spectrumFloats), Floats(shape.size), StereoBuffer(paddedBins)});
}

std::uint64_t CpuProcessor::bytes(const GroupShape& shape, int threads) {
    constexpr int tableBlocks = 5; // windows, twiddles and FFTW's own
    constexpr int blocksPerSeat = 4;
    const int blocks = tableBlocks + blocksPerSeat * seatsFor(shape, threads) + 2 * shape.maxHops;
    return GroupState::bytes(shape) + sizeof(float) * blocks * shape.size;
}

void CpuProcessor::setVoices(std::span<const TailVoice> voices) {
    for (std::size_t voice = 0; voice < voices_.size(); ++voice)
        voices_[voice].settings = voices[voice];
}

void CpuProcessor::process(Position start, ConstStereoView input, std::span<const StereoView> tails) {
    const int hops = input.frames / shape_.hop;
    const auto seats = static_cast<int>(seats_.size());
    remember(input);
    pool_.forEach(2 * hops, seats, [&](int item, int seat) { analyse(item / 2, hops, item % 2, seats_[seat]); });
    pool_.forEach(shape_.voices, seats, [&](int index, int seat) {
        VoiceState& voice = voices_[index];
        for (int hop = 0; hop < hops; ++hop) {
            const Position end = start + Position{hop + 1} * shape_.hop;
            const bool hears = voice.settings.coefficients.listening && silentBlock_[hop] == 0;
            advance(voice, end, hears ? magnitudes_[hop].view() : StereoView{}, seats_[seat]);
            synthesise(voice, end, tails[index].slice(hop * shape_.hop, shape_.hop), seats_[seat]);
        }
    });
}

void CpuProcessor::skip(ConstStereoView input, std::span<const StereoView> tails) {
    remember(input);
    for (std::size_t voice = 0; voice < voices_.size(); ++voice) {
        clear(tails[voice]);
        releaseOverlap(voices_[voice].overlap, tails[voice]);
    }
}

void CpuProcessor::remember(ConstStereoView input) {
    for (int hop = 0; hop < input.frames / shape_.hop; ++hop) {
        const ConstStereoView fresh = input.slice(hop * shape_.hop, shape_.hop);
        copy(fresh, history_.view().from(historyEnd_));
        historyEnd_ = (historyEnd_ + shape_.hop) % history_.frames();
        silentFrames_ = peakOf(fresh) == 0 ? silentFrames_ + shape_.hop : 0;
        silentBlock_[hop] = silentFrames_ >= shape_.size ? 1 : 0;
    }
}

void CpuProcessor::analyse(int hop, int hops, int channel, Seat& seat) {
    if (silentBlock_[hop] != 0)
        return;
    const int ring = history_.frames();
    const int first = (historyEnd_ + ring - (hops - 1 - hop) * shape_.hop - shape_.size) % ring;
    const int beforeWrap = std::min(shape_.size, ring - first);
    const float* history = history_.view().channel(channel);
    const float* window = tables_->analysis.data();
    float* samples = seat.samples.data();
    multiply(history + first, window, samples, beforeWrap);
    multiply(history, window + beforeWrap, samples + beforeWrap, shape_.size - beforeWrap);
    tables_->transform.magnitudes(samples, seat.spectra.view().left, magnitudes_[hop].view().channel(channel));
}

void CpuProcessor::advance(VoiceState& voice, Position end, ConstStereoView magnitudes, Seat& seat) const {
    const bool hears = magnitudes.left != nullptr;
    if (voice.asleep && !hears)
        return;
    const TailCoefficients& coefficients = voice.settings.coefficients;
    const int bins = shape_.bins();
    const StereoView envelope = voice.envelope.first(bins);
    const int drift = geometry_.driftAt(end, coefficients.driftBins);
    const bool transposed = hears && coefficients.transposeStep != transposeUnit;
    const bool shifted = hears && coefficients.shiftBins != 0;

    for (const int channel : {0, 1}) {
        float* moved = seat.moved.view().channel(channel);
        if (drift != 0)
            moveBins(envelope.channel(channel), envelope.channel(channel), bins, drift);
        if (transposed)
            moveMagnitudes(coefficients, magnitudes.channel(channel), moved, bins);
        else if (shifted) // the same, without gathering
            moveBins(magnitudes.channel(channel), moved, bins, coefficients.shiftBins);
    }

    const float peak = followEnvelopes(coefficients, transposed || shifted ? seat.moved.view() : magnitudes,
                                       voice.settings.release->data(), envelope);
    voice.asleep = !hears && peak < sleepBelow;
    if (voice.asleep)
        clear(envelope);
}

void CpuProcessor::synthesise(VoiceState& voice, Position end, StereoView finished, Seat& seat) const {
    if (voice.asleep) {
        releaseOverlap(voice.overlap, finished);
        return;
    }
    const CarrierRecipe recipe = carrierRecipe(voice.settings.coefficients, geometry_, end, tables_->blend.data());
    const std::optional<PrunedInverse>& pruned = tables_->pruned;
    const StereoView spectra = seat.spectra.view();
    if (pruned)
        writeCarrier(recipe, voice.envelope.first(shape_.bins()), pruned->binsIn(spectra.left),
                     pruned->binsIn(spectra.right));
    else
        packCarrier(recipe, tables_->transform.twiddles(), voice.envelope.view(), spectra.left, spectra.right);

    float* samples = seat.samples.data();
    const int period = pruned ? pruned->period() : shape_.size;
    for (const int channel : {0, 1}) {
        if (pruned)
            pruned->invert(spectra.channel(channel), end, samples);
        else
            tables_->transform.invert(spectra.channel(channel), samples);
        overlapAdd(samples + geometry_.readOffset(end, 0) % period, samples + geometry_.readOffset(end, 1) % period,
                   tables_->synthesis.data(), voice.overlap.view().channel(channel), finished.channel(channel),
                   shape_.hop);
    }
}

void CpuProcessor::readColumn(std::span<const std::uint8_t> chosen, std::span<float> rows) {
    float* peaks = seats_.front().moved.view().left;
    std::fill_n(peaks, shape_.bins(), 0.0F);
    for (std::size_t voice = 0; voice < voices_.size(); ++voice)
        if (chosen[voice] != 0 && !voices_[voice].asleep)
            for (const int channel : {0, 1})
                raiseTo(voices_[voice].envelope.view().channel(channel), peaks, shape_.bins());
    reduceToRows(peaks, tables_->rowBins, rows);
}

void CpuProcessor::save(GroupState& state) {
    const int newer = std::min(historyEnd_, shape_.size);
    const int older = shape_.size - newer;
    copy(history_.view().from(history_.frames() - older), state.history.view());
    copy(history_.view().slice(historyEnd_ - newer, newer), state.history.view().from(older));
    for (std::size_t voice = 0; voice < voices_.size(); ++voice) {
        copy(voices_[voice].envelope.first(shape_.bins()), state.voices[voice].envelope.view());
        copy(voices_[voice].overlap.view(), state.voices[voice].overlap.view());
    }
}

void CpuProcessor::restore(const GroupState& state) {
    copy(state.history.view(), history_.view());
    historyEnd_ = shape_.size % history_.frames();
    silentFrames_ = peakOf(state.history.view()) == 0 ? shape_.size : 0;
    for (std::size_t voice = 0; voice < voices_.size(); ++voice) {
        copy(state.voices[voice].envelope.view(), voices_[voice].envelope.view());
        copy(state.voices[voice].overlap.view(), voices_[voice].overlap.view());
        voices_[voice].asleep = false;
    }
}

} // namespace spectrail::cpu
