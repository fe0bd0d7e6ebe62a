#include "app/audio/live/InputBuffer.h"

#include "app/audio/meters/Sinc.h"

#include <algorithm>
#include <cmath>

namespace spectrail {
namespace {

constexpr int jumpFadeFrames = 128;

Position inInputFrames(int outputFrames, InputBuffer::Side input, InputBuffer::Side output) {
    return Position{outputFrames} * input.sampleRate / output.sampleRate;
}

} // namespace

// Drift shows as a whole input block that slips past a read. The slack leaves room for that, and for some jitter.
InputBuffer::InputBuffer(Side input, Side output)
    : halfTaps_(16 * ((input.sampleRate + output.sampleRate - 1) / output.sampleRate)),
      step_(oneFrame * input.sampleRate / output.sampleRate), windowFrames_(output.sampleRate / 4),
      wantedSlack_(input.blockFrames +
                   std::max<Position>(inInputFrames(output.blockFrames, input, output), input.sampleRate / 200)),
      tolerance_(input.sampleRate / 500), kernels_(2UL * halfTaps_ * (phases + 1)),
      ring_(input.sampleRate + 8 * static_cast<int>(wantedSlack_)),
      run_(static_cast<int>(2 * inInputFrames(chunkFrames, input, output)) + 2 * halfTaps_ + 2),
      startupFramesLeft_(output.sampleRate) {
    const double bandwidth = std::min(1.0, static_cast<double>(output.sampleRate) / input.sampleRate);
    for (int phase = 0, index = 0; phase <= phases; ++phase)
        for (int tap = 1 - halfTaps_; tap <= halfTaps_; ++tap)
            kernels_[index++] =
                static_cast<float>(windowedSinc(tap - static_cast<double>(phase) / phases, halfTaps_, bandwidth));
}

void InputBuffer::write(ConstStereoView block) {
    const Position at = written_.load(std::memory_order_relaxed);
    const Position room = position_ - halfTaps_ + ring_.capacity() - at;
    const auto frames = static_cast<int>(std::min<Position>(block.frames, room));
    ring_.write(at, block.first(frames));
    written_ = at + frames;
}

bool InputBuffer::read(StereoView out) {
    bool whole = true;
    for (int at = 0; at < out.frames; at += chunkFrames)
        whole = readChunk(out.slice(at, std::min(chunkFrames, out.frames - at))) && whole;
    return whole || startupFramesLeft_ > 0;
}

bool InputBuffer::readChunk(StereoView out) {
    const Position needed = ((fraction_ + out.frames * (step_ + step_ / 1000)) >> fractionBits) + halfTaps_ + 1;
    const Position slack = written_ - position_ - needed;
    const bool wasFlowing = flowing_;
    flowing_ = slack >= (wasFlowing ? 0 : wantedSlack_);
    if (!flowing_) {
        forgetSlack();
        clear(out);
        smoothJump(out, wasFlowing);
        return !wasFlowing;
    }
    const bool dropped = watchSlack(slack, out.frames);
    interpolate(out);
    smoothJump(out, dropped || !wasFlowing);
    startupFramesLeft_ -= out.frames;
    return !dropped;
}

void InputBuffer::interpolate(StereoView out) {
    const Position first = position_;
    if (step_ == oneFrame && fraction_ == 0 && correction_ == 0) {
        ring_.read(first, out);
        position_ = first + out.frames;
        return;
    }
    const int taps = 2 * halfTaps_;
    const std::int64_t mostCorrection = step_ / 1000;
    const StereoView run =
        run_.first(static_cast<int>((fraction_ + out.frames * (step_ + mostCorrection)) >> fractionBits) + taps);
    ring_.read(first + 1 - halfTaps_, run);

    std::int64_t place = fraction_;
    for (int i = 0; i < out.frames; ++i) {
        const std::int64_t inPhases = (place & (oneFrame - 1)) * phases;
        const float* kernel = kernels_.data() + (inPhases >> fractionBits) * taps;
        const float towardsNext = static_cast<float>(inPhases & (oneFrame - 1)) / oneFrame;
        const float* left = run.left + (place >> fractionBits);
        const float* right = run.right + (place >> fractionBits);
        float leftSum = 0;
        float rightSum = 0;
        for (int tap = 0; tap < taps; ++tap) {
            const float weight = kernel[tap] + towardsNext * (kernel[tap + taps] - kernel[tap]);
            leftSum += weight * left[tap];
            rightSum += weight * right[tap];
        }
        out.left[i] = leftSum;
        out.right[i] = rightSum;
        const std::int64_t extra = std::clamp(correction_, -mostCorrection, mostCorrection);
        correction_ -= extra;
        place += step_ + extra;
    }
    fraction_ = place & (oneFrame - 1);
    position_ = first + (place >> fractionBits);
}

/// Blocks come in bursts, so only the least slack of a window shows how many frames could be dropped. Returns whether
/// it dropped any.
bool InputBuffer::watchSlack(Position slack, int frames) {
    leastSlack_ = framesInWindow_ == 0 ? slack : std::min(leastSlack_, slack);
    framesInWindow_ += frames;
    if (framesInWindow_ < windowFrames_)
        return false;
    framesInWindow_ = 0;

    const Position error = leastSlack_ - wantedSlack_;
    if (error > wantedSlack_) {
        position_ += std::min(error, slack);
        forgetSlack();
        return true;
    }
    if (correction_ != 0 || std::abs(error) <= tolerance_) {
        driftingWindows_ = 0;
        return false;
    }
    // A busy moment is no drift: it must last for five seconds, and only its least is corrected.
    if ((error > 0) != (leastError_ > 0))
        driftingWindows_ = 0;
    if (driftingWindows_++ == 0 || std::abs(error) < std::abs(leastError_))
        leastError_ = error;
    if (driftingWindows_ == driftWindows)
        correction_ = leastError_ * oneFrame;
    return false;
}

void InputBuffer::forgetSlack() {
    framesInWindow_ = 0;
    driftingWindows_ = 0;
    correction_ = 0;
    fraction_ = 0;
}

/// Fades out the step between the last sample and the next.
void InputBuffer::smoothJump(StereoView out, bool jumped) {
    if (jumped) {
        jump_ = {latest_[0] - out.left[0], latest_[1] - out.right[0]};
        jumpFramesLeft_ = jumpFadeFrames;
    }
    for (int i = 0; i < out.frames && jumpFramesLeft_ > 0; ++i) {
        const float share = static_cast<float>(--jumpFramesLeft_) / jumpFadeFrames;
        out.left[i] += share * jump_[0];
        out.right[i] += share * jump_[1];
    }
    latest_ = {out.left[out.frames - 1], out.right[out.frames - 1]};
}

} // namespace spectrail
