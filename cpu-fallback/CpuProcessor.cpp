#include "cpu-fallback/CpuProcessor.h"

#include "engine/base/Assert.h"
#include "engine/mix/MixKernels.h"

#include <algorithm>
#include <optional>
#include <utility>

namespace spectrail::cpu {
namespace {

/// Less work than this many transformed frames is done sooner than a helper wakes up.
constexpr std::int64_t framesWorthAHelper = 1 << 16;

int seatsFor(const GroupShape& shape, int threads) {
    const std::int64_t frames = std::int64_t{shape.size} * shape.voices * shape.maxHops;
    return static_cast<int>(
        std::clamp<std::int64_t>(frames / framesWorthAHelper, 1, std::min(threads, std::max(shape.voices, 2))));
}

void releaseOverlap(StereoBuffer& overlap, StereoView finished) {
    copy(overlap.view(), finished);
    clear(overlap.view());
}

} // namespace

CpuProcessor::CpuProcessor(const GroupShape& shape, std::shared_ptr<const Tables> tables, WorkerPool& pool)
    : shape_(shape), geometry_(shape.geometry()), tables_(std::move(tables)), pool_(pool), analyser_(shape, *tables_),
      outputs_(shape.outputs()), taps_(tables_->pruned ? shape.maxHops : 0) {
    for (int voice = 0; voice < shape.voices; ++voice)
        voices_.emplace_back(geometry_);
    for (int index = 0; index < shape.outputs(); ++index) {
        Output& output = outputs_[index];
        output.overlap = StereoBuffer(shape.hop);
        output.voices.reserve(index < shape.voices ? 1 : shape.voices);
        output.awake.reserve(output.voices.capacity());
    }
    busyOutputs_.reserve(outputs_.size());
    for (int seat = 0; seat < seatsFor(shape, pool.threads()); ++seat)
        workspaces_.emplace_back(shape.size);
}

std::uint64_t CpuProcessor::bytes(const GroupShape& shape, int threads) {
    constexpr int tableBlocks = 5; // windows, twiddles and FFTW's own
    constexpr int blocksPerSeat = 4;
    const int blocks = tableBlocks + blocksPerSeat * seatsFor(shape, threads) + 2 * shape.maxHops;
    return GroupState::bytes(shape) + sizeof(float) * blocks * shape.size;
}

void CpuProcessor::setVoices(std::span<const TailVoice> voices) {
    SPECTRAIL_ASSERT(voices.size() == voices_.size());
    for (Output& output : outputs_)
        output.voices.clear();
    for (int index = 0; index < shape_.voices; ++index) {
        const int sum = voices[index].extras.sum;
        SPECTRAIL_ASSERT(sum < shape_.sums);
        voices_[index].set(voices[index]);
        outputs_[sum == TailExtras::ownOutput ? index : shape_.voices + sum].voices.push_back(&voices_[index]);
    }
}

void CpuProcessor::process(Position start, ConstStereoView input, std::span<const StereoView> tails) {
    SPECTRAIL_ASSERT(start % shape_.hop == 0 && tails.size() == outputs_.size());
    const int hops = input.frames / shape_.hop;
    // Silence is not worth waking a helper for.
    const int seats = isSilent() && peakOf(input) == 0 ? 1 : static_cast<int>(workspaces_.size());
    const auto endOf = [&](int hop) { return start + Position{hop + 1} * shape_.hop; };
    analyser_.remember(input);
    pool_.forEach(2 * hops, seats,
                  [&](int item, int seat) { analyser_.analyse(item / 2, item % 2, workspaces_[seat]); });
    for (int hop = 0; tables_->pruned && hop < hops; ++hop)
        taps_[hop] = tables_->pruned->tapsAt(endOf(hop));

    busyOutputs_.clear();
    for (int index = shape_.outputs() - 1; index >= 0; --index) { // the sums first, since they take longest
        SPECTRAIL_ASSERT(tails[index].frames == input.frames ||
                         (tails[index].frames == 0 && outputs_[index].voices.empty()));
        if (tails[index].frames > 0)
            busyOutputs_.push_back(index);
    }
    pool_.forEach(static_cast<int>(busyOutputs_.size()), seats, [&](int item, int seat) {
        const int index = busyOutputs_[item];
        for (int hop = 0; hop < hops; ++hop)
            computeHop(outputs_[index], endOf(hop), hop, tails[index].slice(hop * shape_.hop, shape_.hop),
                       workspaces_[seat]);
    });
}

template <class Work>
void CpuProcessor::forEachTile(int voices, const Work& work) const {
    const int bins = shape_.bins();
    const int tiles = (bins + tileBins - 1) / tileBins;
    // A thread takes one run of neighbouring tiles, or it would prefetch what another is writing.
    const auto runs = static_cast<int>(std::clamp<std::int64_t>(std::int64_t{bins} * voices / framesWorthAHelper, 1,
                                                                std::min(tiles, pool_.threads())));
    pool_.forEach(runs, runs, [&](int run, int /*seat*/) {
        for (int tile = tiles * run / runs; tile < tiles * (run + 1) / runs; ++tile)
            work(BinRange{tile * tileBins, std::min((tile + 1) * tileBins, bins)});
    });
}

void CpuProcessor::computeHop(Output& output, Position end, int hop, StereoView finished, Workspace& workspace) const {
    output.awake.clear();
    for (CpuVoice* voice : output.voices)
        if (voice->beginHop(end, analyser_.magnitudes(hop), tables_->blend.data()))
            output.awake.push_back(voice);
    if (output.awake.empty()) {
        releaseOverlap(output.overlap, finished);
        return;
    }

    const RealTransform& transform = tables_->transform;
    const StereoView spectra = workspace.spectra.view();
    float* samples = workspace.samples.data();
    CpuVoice& first = *output.awake.front();
    if (const std::optional<PrunedInverse>& pruned = tables_->pruned) {
        int lastBin = 0;
        for (const CpuVoice* voice : output.awake)
            lastBin = std::max(lastBin, voice->settings().coefficients.lastBin);
        sumSpectra(output.awake, {pruned->binsIn(spectra.left), pruned->binsIn(spectra.right)},
                   pruned->binsRead(lastBin));
        for (const int channel : {0, 1}) {
            pruned->invert(spectra.channel(channel), taps_[hop], lastBin, samples);
            overlap(output, channel, samples, pruned->period(), end, finished.channel(channel));
        }
    } else if (output.awake.size() == 1 && !first.isPitched()) { // its noise can be drawn as it is packed
        forEachTile(1, [&](BinRange tile) { first.follow(tile); });
        packCarrier(first.recipe(), transform.twiddles(), first.envelope(), spectra.left, spectra.right);
        for (const int channel : {0, 1}) {
            transform.invert(spectra.channel(channel), samples);
            overlap(output, channel, samples, shape_.size, end, finished.channel(channel));
        }
    } else {
        const int half = spectra.frames / 2;
        const std::array<SplitBins, 2> bins{
            {{spectra.left, spectra.left + half}, {spectra.right, spectra.right + half}}};
        sumSpectra(output.awake, bins, shape_.bins());
        for (const int channel : {0, 1}) {
            packSpectrum(transform.twiddles(), bins[channel], workspace.packed.data());
            transform.invert(workspace.packed.data(), samples);
            overlap(output, channel, samples, shape_.size, end, finished.channel(channel));
        }
    }
    for (CpuVoice* voice : output.awake)
        voice->endHop();
}

/// Every envelope moves on, but only the first `bins` of the spectra are written.
void CpuProcessor::sumSpectra(std::span<CpuVoice* const> voices, const std::array<SplitBins, 2>& spectra,
                              int bins) const {
    if (const auto pitched = static_cast<int>(std::ranges::count_if(voices, &CpuVoice::isPitched)); pitched > 0)
        forEachTile(pitched, [&](BinRange tile) {
            for (CpuVoice* voice : voices)
                if (voice->isPitched())
                    voice->follow(tile);
        });
    forEachTile(static_cast<int>(voices.size()), [&](BinRange tile) {
        for (float* part : {spectra[0].re, spectra[0].im, spectra[1].re, spectra[1].im})
            std::fill(part + tile.first, part + std::clamp(bins, tile.first, tile.end), 0.0F);
        for (CpuVoice* voice : voices) {
            if (!voice->isPitched())
                voice->follow(tile);
            voice->addTo(tile, spectra[0], spectra[1]);
        }
    });
}

/// Sample n of the inverse transform is at n modulo `period`.
void CpuProcessor::overlap(Output& output, int channel, const float* samples, int period, Position end,
                           float* finished) const {
    overlapAdd(samples + geometry_.readOffset(end, 0) % period, samples + geometry_.readOffset(end, 1) % period,
               tables_->synthesis.data(), output.overlap.view().channel(channel), finished, shape_.hop);
}

void CpuProcessor::skip(ConstStereoView input, std::span<const StereoView> tails) {
    analyser_.remember(input);
    for (int index = 0; index < shape_.outputs(); ++index)
        if (tails[index].frames > 0) {
            clear(tails[index]);
            releaseOverlap(outputs_[index].overlap, tails[index]);
        }
}

void CpuProcessor::readColumn(std::span<const std::uint8_t> chosen, std::span<float> rows) {
    float* peaks = workspaces_.front().packed.data();
    std::fill_n(peaks, shape_.bins(), 0.0F);
    for (int voice = 0; voice < shape_.voices; ++voice)
        if (chosen[voice] != 0 && !voices_[voice].isAsleep())
            for (const int channel : {0, 1})
                raiseTo(voices_[voice].envelope().channel(channel), peaks, shape_.bins());
    reduceToRows(peaks, tables_->rowBins, rows);
}

void CpuProcessor::readEnergies(std::span<float> energies) {
    std::ranges::transform(voices_, energies.begin(), &CpuVoice::energyInBand);
}

bool CpuProcessor::isSilent() const {
    return analyser_.isSilent() && std::ranges::all_of(voices_, &CpuVoice::isAsleep);
}

void CpuProcessor::save(GroupState& state) {
    analyser_.save(state.history.view());
    for (int voice = 0; voice < shape_.voices; ++voice) {
        copy(voices_[voice].envelope(), state.voices[voice].envelope.view());
        copy(outputs_[voice].overlap.view(), state.voices[voice].overlap.view());
    }
    for (int sum = 0; sum < shape_.sums; ++sum)
        copy(outputs_[shape_.voices + sum].overlap.view(), state.sumOverlaps[sum].view());
}

void CpuProcessor::restore(const GroupState& state) {
    analyser_.restore(state.history.view());
    for (int voice = 0; voice < shape_.voices; ++voice) {
        voices_[voice].restore(state.voices[voice].envelope.view());
        copy(state.voices[voice].overlap.view(), outputs_[voice].overlap.view());
    }
    for (int sum = 0; sum < shape_.sums; ++sum)
        copy(state.sumOverlaps[sum].view(), outputs_[shape_.voices + sum].overlap.view());
}

bool CpuProcessor::forget() {
    const StereoView silence = workspaces_.front().spectra.first(shape_.windowSamples());
    clear(silence);
    analyser_.restore(silence);
    for (CpuVoice& voice : voices_)
        voice.sleep();
    for (Output& output : outputs_)
        clear(output.overlap.view());
    return true;
}

bool CpuProcessor::takeOver(TailProcessor& former, const StateMap& map) {
    auto* other = dynamic_cast<CpuProcessor*>(&former);
    if (other == nullptr)
        return false;
    const StereoView history = workspaces_.front().spectra.first(shape_.windowSamples());
    other->analyser_.save(history);
    analyser_.restore(history);
    for (int voice = 0; voice < shape_.voices; ++voice)
        if (const int before = map.voices[voice]; before >= 0) {
            voices_[voice].swapEnvelopes(other->voices_[before]);
            std::swap(outputs_[voice].overlap, other->outputs_[before].overlap);
        }
    for (int sum = 0; sum < shape_.sums; ++sum)
        if (const int before = map.sums[sum]; before >= 0)
            std::swap(outputs_[shape_.voices + sum].overlap, other->outputs_[other->shape_.voices + before].overlap);
    return true;
}

} // namespace spectrail::cpu
