#include "cpu-fallback/Processor.h"

#include "engine/base/Assert.h"

#include <algorithm>
#include <optional>
#include <utility>

namespace spectrail::cpu {

Processor::Processor(const GroupShape& shape, std::shared_ptr<const ShapeTables> tables, WorkerPool& pool)
    : StretchProcessor(shape), tables_(std::move(tables)), pool_(pool), passHops_(passHopsFor(shape, pool.threads())),
      analyser_(shape, passHops_, *tables_, pool), outputs_(shape.outputs(), {StereoBuffer(shape.hop)}),
      peaks_(shape.bins() + binPadding) {
    for (int voice = 0; voice < shape.voices; ++voice)
        voices_.emplace_back(shape);
    for (int index = 0; index < shape.outputs(); ++index)
        outputs_[index].voices.reserve(index < shape.voices ? 1 : shape.voices);
    busyOutputs_.reserve(outputs_.size());
    for (int worker = 0; worker < workersFor(shape.outputs(), passHops_); ++worker)
        synthesisers_.emplace_back(shape, passHops_, *tables_, analyser_, pool);
}

/// The magnitudes of a pass should stay in the cache, and each thread should get a channel of a hop to analyse.
int Processor::passHopsFor(const GroupShape& shape, int threads) {
    const int hopsThatFit = std::max(1, (1 << 21) / shape.size); // bounds the spectra of one pass
    return std::min(
        {shape.maxHops, mostPassHops, hopsThatFit, std::max((1 << 20) / shape.windowSamples(), (threads + 1) / 2)});
}

int Processor::workersFor(int outputs, int hops) const {
    return std::min({outputs, shape_.voices, pool_.workersFor(std::int64_t{3} * outputs * hops * shape_.size)});
}

std::uint64_t Processor::bytes(const GroupShape& shape, int threads) {
    constexpr int tableBlocks = 6; // windows, twiddles and FFTW's own
    const int hops = passHopsFor(shape, threads);
    const int cachedMagnitudes = shape.window == 0 ? 0 : hops;
    const int blocks = tableBlocks + cachedMagnitudes + (shape.voices + 1) / 2 + 3 * hops +
                       2 * std::min(threads, 2 * hops) +
                       (Thinning::pays(shape.geometry()) ? 1 : 4) * hops * std::min(threads, shape.voices);
    return GroupState::bytes(shape) + sizeof(float) * blocks * shape.size;
}

void Processor::setTails(std::span<const TailSettings> tails) {
    SPECTRAIL_ASSERT(tails.size() == voices_.size());
    for (Output& output : outputs_)
        output.voices.clear();
    for (int index = 0; index < shape_.voices; ++index) {
        voices_[index].set(tails[index]);
        outputs_.at(shape_.outputOf(index, tails[index].coefficients.sum)).voices.push_back(&voices_[index]);
    }
}

template <class Analyse>
void Processor::computePasses(Position start, int frames, std::span<const StereoView> tails, const Analyse& analyse) {
    SPECTRAIL_ASSERT(start % shape_.hop == 0 && tails.size() == outputs_.size());
    busyOutputs_.clear();
    for (int index = shape_.outputs() - 1; index >= 0; --index) { // the sums first, since they take longest
        SPECTRAIL_ASSERT(tails[index].frames == frames || (tails[index].frames == 0 && outputs_[index].voices.empty()));
        if (tails[index].frames > 0)
            busyOutputs_.push_back(index);
    }
    const auto busy = static_cast<int>(busyOutputs_.size());
    for (int at = 0; at < frames; at += passHops_ * shape_.hop) {
        const int passFrames = std::min(passHops_ * shape_.hop, frames - at);
        analyse(at, passFrames);
        const auto hearsOwnRanges = [&](const Envelopes& envelopes) {
            const TailCoefficients& voice = envelopes.coefficients();
            return voice.listening && (!voice.hearsOwnBin() || (voice.readsOtherBins() && passFrames > shape_.hop));
        };
        if (std::ranges::count_if(voices_, hearsOwnRanges) > 1)
            analyser_.cacheMagnitudes(passFrames / shape_.hop);
        pool_.forEach(busy, isSilent() ? 1 : workersFor(busy, passFrames / shape_.hop), [&](int item, int worker) {
            const int index = busyOutputs_[item];
            synthesisers_.at(worker).compute(outputs_[index].voices, start + at, outputs_[index].overlap.view(),
                                             tails[index].slice(at, passFrames));
        });
    }
}

void Processor::process(Position start, ConstStereoView input, std::span<const StereoView> tails) {
    computePasses(start, input.frames, tails, [&](int at, int frames) { analyser_.analyse(input.slice(at, frames)); });
}

void Processor::processWindows(Position start, int hops, const NextWindow& nextWindow,
                               std::span<const StereoView> tails) {
    computePasses(start, hops * shape_.hop, tails,
                  [&](int /*at*/, int frames) { analyser_.analyseWindows(frames / shape_.hop, nextWindow); });
}

void Processor::skip(ConstStereoView input, std::span<const StereoView> tails) {
    for (int at = 0; at < input.frames; at += shape_.hop)
        analyser_.appendToHistory(input.slice(at, shape_.hop));
    for (int index = 0; index < shape_.outputs(); ++index)
        if (tails[index].frames > 0)
            releaseOverlap(outputs_[index].overlap.view(), tails[index]);
}

void Processor::readColumn(std::span<const std::uint8_t> chosen, std::span<float> rows) {
    std::ranges::fill(peaks_, 0.0F);
    for (int voice = 0; voice < shape_.voices; ++voice)
        if (chosen[voice] != 0 && !voices_[voice].isAsleep())
            for (const int channel : {0, 1})
                raiseTo(voices_[voice].values().channel(channel), peaks_.data(), shape_.bins());
    reduceToRows(peaks_.data(), tables_->rowBins, rows);
}

void Processor::readEnergies(std::span<float> energies) {
    std::ranges::transform(voices_, energies.begin(), &Envelopes::energyInBand);
}

bool Processor::isSilent() const {
    return analyser_.isSilent() && std::ranges::all_of(voices_, &Envelopes::isAsleep);
}

void Processor::save(GroupState& state) {
    analyser_.save(state.history.view());
    for (int voice = 0; voice < shape_.voices; ++voice)
        copy(voices_[voice].values(), state.voices[voice].envelope.view());
    for (int output = 0; output < shape_.outputs(); ++output)
        copy(outputs_[output].overlap.view(), GroupState::overlapOf(state, output).view());
}

void Processor::restore(const GroupState& state) {
    analyser_.restore([&](StereoView history) { copy(state.history.view(), history); });
    for (int voice = 0; voice < shape_.voices; ++voice)
        voices_[voice].restore(state.voices[voice].envelope.view());
    for (int output = 0; output < shape_.outputs(); ++output)
        copy(GroupState::overlapOf(state, output).view(), outputs_[output].overlap.view());
}

void Processor::readEnvelopes(int voice, StereoView envelopes) {
    copy(voices_[voice].values(), envelopes);
}

void Processor::writeEnvelopes(int voice, const std::shared_ptr<const StereoBuffer>& envelopes) {
    voices_[voice].restore(envelopes->view());
}

void Processor::resetToSilence() {
    analyser_.restore(clear);
    std::ranges::for_each(voices_, &Envelopes::resetToSilence);
    for (Output& output : outputs_)
        clear(output.overlap.view());
}

bool Processor::moveStateFrom(GroupProcessor& former, const StateMap& map) {
    auto* other = dynamic_cast<Processor*>(&former);
    if (other == nullptr)
        return false;
    analyser_.restore([&](StereoView history) { other->analyser_.save(history); });
    for (int output = 0; output < shape_.outputs(); ++output)
        if (const int before = map.outputBefore(output, other->shape_); before >= 0) {
            std::swap(outputs_[output].overlap, other->outputs_[before].overlap);
            if (output < shape_.voices)
                voices_[output].moveStateFrom(other->voices_[before]);
        }
    return true;
}

} // namespace spectrail::cpu
