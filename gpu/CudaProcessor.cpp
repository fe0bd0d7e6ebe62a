#include "gpu/CudaProcessor.h"

#include "engine/tail/Windows.h"

namespace spectrail::gpu {
namespace {

std::size_t stagingFloats(const GroupShape& shape) {
    const std::size_t perVoice = std::max(shape.bins(), shape.maxHops * shape.hop);
    return std::max({2 * perVoice * shape.voices, std::size_t{2} * shape.size, std::size_t{viewRows}});
}

std::size_t inputFloats(const GroupShape& shape) {
    return std::size_t{2} * std::max(shape.size, shape.maxHops * shape.hop); // a restore passes a whole block
}

/// One rank for each factor of 8 in size, so that a small block does not queue behind a huge one.
int streamRank(const GroupShape& shape) {
    return std::max(0, shape.geometry().sizeLog2 - 8) / 3;
}

} // namespace

CudaProcessor::CudaProcessor(const GroupShape& shape)
    : shape_(shape), voices_(shape.voices), bins_(shape.bins()),
      historyFrames_(shape.size + (shape.maxHops - 1) * shape.hop), uploaded_(voices_), uploadedChoice_(voices_),
      stream_(streamRank(shape)), pinnedInput_(inputFloats(shape)), staging_(stagingFloats(shape)),
      pinnedCoefficients_(voices_), pinnedChoice_(voices_), analysisWindow_(constant(analysisWindow(shape.geometry()))),
      synthesisWindow_(constant(synthesisWindow(shape.geometry()))), blend_(constant(carrierBlend(shape.geometry()))),
      rowBins_(constant(viewRowBins(shape.sampleRate, shape.size))), coefficients_(voices_), release_(voices_ * bins_),
      chosen_(voices_), history_(std::size_t{2} * historyFrames_), envelopes_(voices_ * 2 * bins_),
      nextEnvelopes_(envelopes_.size()), overlap_(voices_ * 2 * shape.hop),
      blocks_(voices_ * shape.maxHops * 2 * shape.size), analysis_(bins_ * shape.maxHops * 2),
      spectra_(voices_ * analysis_.size()), tails_(overlap_.size() * shape.maxHops), rows_(viewRows) {
    plan();
    stream_.zero(history_);
    stream_.zero(envelopes_);
    stream_.zero(overlap_);
    stream_.zero(chosen_);
    stream_.finish();
}

std::uint64_t CudaProcessor::deviceBytes(const GroupShape& shape) {
    const std::uint64_t block = std::uint64_t{2} * sizeof(float) * (shape.size + 2); // two channels, in time or in bins
    const std::uint64_t perVoiceAndHop = 3 * block + 2 * sizeof(float) * shape.hop; // spectra, blocks, work area; tails
    return shape.voices * (shape.maxHops * perVoiceAndHop + 2 * block) + (2 * shape.maxHops + 2) * block;
}

std::uint64_t CudaProcessor::pinnedBytes(const GroupShape& shape) {
    return sizeof(float) * (stagingFloats(shape) + inputFloats(shape));
}

void CudaProcessor::plan() {
    std::size_t workBytes = 1;
    for (std::size_t hops = 1; hops <= static_cast<std::size_t>(shape_.maxHops); hops *= 2) {
        plans_.push_back({FftPlan(CUFFT_R2C, shape_.size, 2 * hops, stream_),
                          FftPlan(CUFFT_C2R, shape_.size, 2 * hops * voices_, stream_)});
        workBytes = std::max({workBytes, plans_.back().forward.workBytes(), plans_.back().inverse.workBytes()});
    }
    workArea_ = DeviceArray<std::byte>(workBytes);
    for (const Plans& plans : plans_) {
        plans.forward.setWorkArea(workArea_.data());
        plans.inverse.setWorkArea(workArea_.data());
    }
}

template <class Values>
auto CudaProcessor::constant(const Values& values) -> DeviceArray<typename Values::value_type> {
    DeviceArray<typename Values::value_type> device(values.size());
    const PinnedArray<typename Values::value_type> pinned(values.size());
    std::ranges::copy(values, pinned.data());
    stream_.upload(pinned.data(), device.data(), values.size());
    stream_.finish();
    return device;
}

void CudaProcessor::setVoices(std::span<const TailVoice> voices) {
    bool coefficientsChanged = false;
    for (std::size_t index = 0; index < voices_; ++index) {
        const TailVoice& voice = voices[index];
        TailVoice& known = uploaded_[index];
        coefficientsChanged = coefficientsChanged || !known.release || known.coefficients != voice.coefficients;
        pinnedCoefficients_.data()[index] = voice.coefficients;
        if (known.release != voice.release) {
            float* release = staging_.data() + index * bins_;
            std::copy_n(voice.release->data(), bins_, release);
            stream_.upload(release, release_.data() + index * bins_, bins_);
        }
        known = voice;
    }
    if (coefficientsChanged)
        stream_.upload(pinnedCoefficients_.data(), coefficients_.data(), voices_);
    stream_.finish();
}

void CudaProcessor::process(Position start, ConstStereoView input, std::span<const StereoView> tails) {
    for (int done = 0; done < input.frames;) {
        const auto hops = static_cast<int>(std::bit_floor(static_cast<unsigned>((input.frames - done) / shape_.hop)));
        const int frames = hops * shape_.hop;
        remember(input.slice(done, frames));
        queueBatch(start + done, hops);
        fetch(tails_, voices_ * 2 * frames);
        for (int voice = 0; voice < shape_.voices; ++voice)
            copy(staged(voice, frames), tails[voice].from(done));
        done += frames;
    }
}

void CudaProcessor::queueBatch(Position start, int hops) {
    const Batch batch{shape_.geometry(), shape_.voices, hops, start};
    const Plans& plans = plans_[std::countr_zero(static_cast<unsigned>(hops))];
    const int firstFrame = (historyEnd_ + historyFrames_ - (hops - 1) * shape_.hop - shape_.size) % historyFrames_;

    launch(WindowArguments{batch, history_.data(), historyFrames_, firstFrame, analysisWindow_.data(), blocks_.data()},
           stream_);
    plans.forward.forward(blocks_.data(), analysis_.data());
    launch(ShapeArguments{batch, coefficients_.data(), release_.data(), blend_.data(), analysis_.data(),
                          envelopes_.data(), nextEnvelopes_.data(), spectra_.data()},
           stream_);
    std::swap(envelopes_, nextEnvelopes_);
    plans.inverse.inverse(spectra_.data(), blocks_.data());
    launch(OverlapArguments{batch, blocks_.data(), synthesisWindow_.data(), overlap_.data(), tails_.data()}, stream_);
}

void CudaProcessor::skip(ConstStereoView input, std::span<const StereoView> tails) {
    remember(input);
    stream_.download(overlap_.data(), staging_.data(), overlap_.size());
    stream_.zero(overlap_);
    stream_.finish();
    for (int voice = 0; voice < shape_.voices; ++voice) {
        clear(tails[voice]);
        copy(staged(voice, shape_.hop), tails[voice]);
    }
}

void CudaProcessor::remember(ConstStereoView input) {
    float* interleaved = pinnedInput_.data();
    for (std::ptrdiff_t frame = 0; frame < input.frames; ++frame) {
        interleaved[2 * frame] = input.left[frame];
        interleaved[2 * frame + 1] = input.right[frame];
    }
    const std::size_t all = std::size_t{2} * input.frames;
    const std::size_t end = std::size_t{2} * historyEnd_;
    const std::size_t beforeWrap = std::min(all, history_.size() - end);
    stream_.upload(interleaved, history_.data() + end, beforeWrap);
    if (beforeWrap < all)
        stream_.upload(interleaved + beforeWrap, history_.data(), all - beforeWrap);
    historyEnd_ = (historyEnd_ + input.frames) % historyFrames_;
}

void CudaProcessor::readColumn(std::span<const std::uint8_t> chosen, std::span<float> rows) {
    if (!std::ranges::equal(chosen, uploadedChoice_)) {
        std::ranges::copy(chosen, uploadedChoice_.begin());
        std::ranges::copy(chosen, pinnedChoice_.data());
        stream_.upload(pinnedChoice_.data(), chosen_.data(), voices_);
    }
    stream_.zero(rows_);
    launch(
        ColumnArguments{shape_.voices, shape_.bins(), envelopes_.data(), chosen_.data(), rowBins_.data(), rows_.data()},
        stream_);
    fetch(rows_, viewRows);
    std::copy_n(staging_.data(), viewRows, rows.begin());
}

void CudaProcessor::save(GroupState& state) {
    const std::size_t all = std::size_t{2} * shape_.size;
    const std::size_t newer = std::min(std::size_t{2} * historyEnd_, all);
    if (newer < all)
        stream_.download(history_.data() + history_.size() - (all - newer), staging_.data(), all - newer);
    if (newer > 0)
        stream_.download(history_.data() + std::size_t{2} * historyEnd_ - newer, staging_.data() + all - newer, newer);
    stream_.finish();
    for (std::ptrdiff_t frame = 0; frame < shape_.size; ++frame) {
        state.history.view().left[frame] = staging_.data()[2 * frame];
        state.history.view().right[frame] = staging_.data()[2 * frame + 1];
    }

    fetch(envelopes_, envelopes_.size());
    for (int voice = 0; voice < shape_.voices; ++voice)
        copy(staged(voice, shape_.bins()), state.voices[voice].envelope.view());
    fetch(overlap_, overlap_.size());
    for (int voice = 0; voice < shape_.voices; ++voice)
        copy(staged(voice, shape_.hop), state.voices[voice].overlap.view());
}

void CudaProcessor::restore(const GroupState& state) {
    historyEnd_ = 0;
    remember(state.history.view());
    for (int voice = 0; voice < shape_.voices; ++voice)
        copy(state.voices[voice].envelope.view(), staged(voice, shape_.bins()));
    stream_.upload(staging_.data(), envelopes_.data(), envelopes_.size());
    stream_.finish();
    for (int voice = 0; voice < shape_.voices; ++voice)
        copy(state.voices[voice].overlap.view(), staged(voice, shape_.hop));
    stream_.upload(staging_.data(), overlap_.data(), overlap_.size());
    stream_.finish();
}

void CudaProcessor::fetch(const DeviceArray<float>& source, std::size_t count) {
    stream_.download(source.data(), staging_.data(), count);
    stream_.finish();
}

/// One voice of an array that is laid out as [voice][channel][frames].
StereoView CudaProcessor::staged(int voice, int frames) const {
    float* left = staging_.data() + std::size_t{2} * voice * frames;
    return {left, left + frames, frames};
}

} // namespace spectrail::gpu
