#include "app/audio/live/LoopReader.h"

#include "engine/base/Units.h"
#include "engine/mix/MixKernels.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numbers>

#include <soxr.h>

namespace spectrail {
namespace {

constexpr double seamMs = 3;
constexpr int framesPerRefill = 1024;

void fadeEdge(StereoView edge, bool rising) {
    for (int i = 0; i < edge.frames; ++i) {
        const double along = (rising ? i + 0.5 : edge.frames - i - 0.5) / edge.frames;
        const auto gain = static_cast<float>(0.5 - 0.5 * std::cos(std::numbers::pi * along));
        edge.left[i] *= gain;
        edge.right[i] *= gain;
    }
}

soxr_t makeResampler(const AudioReader& reader, int outputRate) {
    if (reader.sampleRate() == outputRate)
        return nullptr;
    const soxr_io_spec_t planar = soxr_io_spec(SOXR_FLOAT32_S, SOXR_FLOAT32_S);
    soxr_error_t problem = nullptr;
    soxr_t resampler = soxr_create(reader.sampleRate(), outputRate, 2, &problem, &planar, nullptr, nullptr);
    if (problem != nullptr)
        throw Error("Cannot resample " + inQuotes(reader.path()) + ": " + problem + ".");
    return resampler;
}

} // namespace

LoopReader::LoopReader(AudioReader& reader, double fromSeconds, int outputRate)
    : reader_(reader), resampler_(makeResampler(reader, outputRate), soxr_delete),
      seamFrames_(std::min(msToFrames(seamMs, reader.sampleRate()), framesPerRefill)),
      buffer_(framesPerRefill + seamFrames_), position_(std::llround(fromSeconds * reader.sampleRate())) {
    reader_.seek(position_);
}

int LoopReader::read(StereoView out, const Loop& loop) {
    int done = 0;
    while (done < out.frames) {
        const ConstStereoView in = available(loop);
        const StereoView rest = out.from(done);
        std::size_t used = std::min(in.frames, rest.frames);
        std::size_t made = used;
        if (resampler_) {
            const std::array from{in.left, in.right};
            std::array to{rest.left, rest.right};
            soxr_process(resampler_.get(), in.frames == 0 ? nullptr : from.data(), in.frames, &used, to.data(),
                         rest.frames, &made);
        } else {
            copy(in.first(static_cast<int>(used)), rest);
        }
        if (used == 0 && made == 0)
            break;
        taken_ += static_cast<int>(used);
        done += static_cast<int>(made);
    }
    return done;
}

ConstStereoView LoopReader::available(const Loop& loop) {
    while (taken_ == released_ && !ended_)
        refill(loop);
    return buffer_.view().slice(taken_, released_ - taken_);
}

/// The end of a file is known only when it is reached, so the last few milliseconds are always held back.
void LoopReader::refill(const Loop& loop) {
    const auto frameAt = [&](double seconds) { return std::llround(seconds * reader_.sampleRate()); };
    copy(buffer_.view().slice(released_, held_ - released_), buffer_.view());
    held_ -= released_;
    taken_ = 0;
    if (atSeam_)
        reader_.seek(position_ = frameAt(loop.startSeconds));

    const Position end =
        loop.enabled && loop.endSeconds > 0 ? frameAt(loop.endSeconds) : std::numeric_limits<Position>::max();
    const auto wanted = static_cast<int>(std::clamp<Position>(end - position_, 0, framesPerRefill));
    const StereoView fresh = buffer_.view().slice(held_, reader_.read(buffer_.view().slice(held_, wanted)));
    copySanitised(fresh, fresh); // a NaN would spread through the resampler's filter
    if (atSeam_)
        fadeEdge(fresh.first(std::min(seamFrames_, fresh.frames)), true);
    held_ += fresh.frames;
    position_ += fresh.frames;

    const bool emptyLoop = atSeam_ && fresh.frames == 0;
    atSeam_ = fresh.frames < framesPerRefill;
    ended_ = atSeam_ && (!loop.enabled || emptyLoop);
    const int edge = std::min(seamFrames_, held_);
    if (atSeam_) {
        fadeEdge(buffer_.view().slice(held_ - edge, edge), false);
        ++seamsMet_;
    }
    released_ = atSeam_ ? held_ : held_ - edge;
}

} // namespace spectrail
