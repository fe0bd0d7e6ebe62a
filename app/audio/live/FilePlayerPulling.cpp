// The audio thread's side of the file player.

#include "app/audio/live/FilePlayer.h"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <numbers>
#include <optional>
#include <utility>

namespace spectrail {
namespace {

constexpr float fadePerFrame = 1.0F / 512;
constexpr int blocksPerWake = 8;
constexpr int blocksToFadeIn = 4;

} // namespace

void FilePlayer::cue(double seconds) {
    cueSeconds_ = seconds;
    wakeup_.signal();
}

bool FilePlayer::isCued() {
    return cueSeconds_ < 0 && fade_ == 0 && nextFrame() && queue_.size_approx() >= blocksToFadeIn;
}

std::optional<std::pair<double, int>> FilePlayer::nextFrame() {
    const Block* block = queue_.peek();
    if (block == nullptr || block->run != run_)
        return std::nullopt;
    return std::pair(block->seconds, framesUsed_);
}

void FilePlayer::pull(StereoView out) {
    clear(out);
    mixQueued(out);
    addOutgoing(out);
    if (blocksUsed_ >= blocksPerWake) {
        blocksUsed_ = 0;
        wakeup_.signal();
    }
}

/// At a splice, this saves the next frames of the run that ends, to fade them out under the new one.
int FilePlayer::runToPlay() {
    const int run = run_;
    if (run != splicedRun_ || run == playingRun_ || fade_ < 1)
        return run;
    if (readyRun_ != run || outgoingUsed_ < outgoingFrames_) {
        const Block* next = queue_.peek();
        const bool lasts = next != nullptr && next->run == playingRun_ &&
                           blocksRead_[playingRun_ % blocksRead_.size()] - next->number >= blocksToFadeIn;
        return lasts ? playingRun_ : run;
    }
    outgoingFrames_ = outgoingUsed_ = 0;
    for (const Block* block = queue_.peek(); block != nullptr && block->run < run; block = queue_.peek()) {
        const int count =
            block->run == playingRun_ ? std::min(block->frames - framesUsed_, spliceFrames - outgoingFrames_) : 0;
        copy({block->left.data() + framesUsed_, block->right.data() + framesUsed_, count},
             outgoing_.first(spliceFrames).from(outgoingFrames_));
        outgoingFrames_ += count;
        framesUsed_ = 0;
        queue_.pop();
    }
    playingRun_ = run;
    return run;
}

/// Crossfades at constant power, since one of the two signals is noise.
void FilePlayer::addOutgoing(StereoView out) {
    for (int i = 0; i < out.frames && outgoingUsed_ < outgoingFrames_; ++i, ++outgoingUsed_) {
        const float along = (static_cast<float>(outgoingUsed_) + 0.5F) / static_cast<float>(outgoingFrames_);
        const float angle = std::numbers::pi_v<float> / 2 * along * along * (3 - 2 * along);
        out.left[i] = std::sin(angle) * out.left[i] + std::cos(angle) * outgoing_.left[outgoingUsed_];
        out.right[i] = std::sin(angle) * out.right[i] + std::cos(angle) * outgoing_.right[outgoingUsed_];
    }
}

void FilePlayer::mixQueued(StereoView out) {
    const int run = runToPlay();
    bool playing = playing_;
    atRest_ = atRest_ || (!playing && fade_ == 0);
    for (int i = 0; i < out.frames; ++i) {
        Block* block = queue_.peek();
        if (fade_ == 0)
            for (; block != nullptr && block->run < run; block = queue_.peek()) {
                queue_.pop();
                framesUsed_ = 0;
                blocksUsed_ = blocksPerWake; // the new run is needed at once
            }
        if (block == nullptr || (block->run != playingRun_ && fade_ > 0)) {
            fade_ = 0;
            return;
        }
        playingRun_ = block->run;
        const bool sounding = playing && block->run == run;
        if (!sounding && fade_ == 0)
            return;
        if (atRest_ && framesUsed_ == 0 && block->seconds == 0)
            fade_ = 1; // Play at the start of a file gives it as it is, attack and all
        atRest_ = false;
        fade_ = std::clamp(fade_ + (sounding ? fadePerFrame : -fadePerFrame), 0.0F, 1.0F);

        if (framesUsed_ < block->frames) {
            const float gain = fade_ * fade_ * (3 - 2 * fade_);
            out.left[i] = gain * block->left[framesUsed_];
            out.right[i] = gain * block->right[framesUsed_];
        }
        if (++framesUsed_ < block->frames)
            continue;
        const bool last = block->frames < blockFrames;
        if (block->run == run_)
            seconds_.store(last ? 0 : block->seconds, std::memory_order_relaxed);
        seamsPlayed_.store(block->seamsPassed, std::memory_order_relaxed);
        if (last) {
            fade_ = 0;
            atRest_ = true;
            if (block->run == run)
                playing_ = playing = false;
        }
        queue_.pop();
        framesUsed_ = 0;
        ++blocksUsed_;
    }
}

} // namespace spectrail
