#include "app/compat/LoopTake.h"

#include "app/audio/render/EmbeddedPreset.h"
#include "app/audio/render/TailEnd.h"
#include "engine/base/Units.h"
#include "engine/mix/MixKernels.h"

#include <algorithm>
#include <cmath>

namespace spectrail {
namespace {

/// The pre-roll lets the source fade, and the levels that it ducked return.
constexpr double leastPreRollMs = 500;
constexpr double mostPreRollMs = 20'000;

Position preRollFramesOf(const Preset& preset, int sampleRate) {
    double ms = leastPreRollMs;
    for (const Voice& voice : preset.voices)
        if (isAudible(preset, voice) && !voice.freeze)
            ms = std::max(ms, std::min(voice.decayMs * preset.decayScale, mostPreRollMs));
    return TailEnd({preset}, {}, sampleRate).waitFrames() + msToFrames(ms, sampleRate);
}

Metadata loopMetadata(const Preset& preset, Position frames) {
    Metadata metadata = metadataOf({preset});
    metadata.loops = {{0, frames}};
    return metadata;
}

} // namespace

LoopTake::LoopTake(const Path& path, const AudioFormat& format, int sampleRate, const Preset& preset, double seconds)
    : path_(path), preRollFrames_(preRollFramesOf(preset, sampleRate)), loopFrames_(std::llround(seconds * sampleRate)),
      seamFrames_(Fold::seamFramesFor(loopFrames_, sampleRate)), pending_(path, false),
      writer_(pending_.file(), path, format, sampleRate, loopMetadata(preset, loopFrames_)), loop_(loopFrames_) {
    if (hasPurity({withOwnModulators(preset)}))
        seam_.emplace(loopFrames_, seamFrames_);
}

void LoopTake::write(ConstStereoView block) {
    loop_.addAcrossSeam(recorded_ - preRollFrames_, block, seamFrames_);
    if (seam_)
        seam_->add(recorded_ - preRollFrames_, block);
    recorded_ += block.frames;
}

void LoopTake::finish() {
    constexpr float silentPeak = 1e-5F;
    if (recorded_ < framesToRecord())
        return;
    if (seam_)
        seam_->mend(loop_, seam_->findTones());
    StereoBuffer buffer(8192);
    float peak = 0;
    for (Position at = 0; at < loopFrames_; at += buffer.frames()) {
        const StereoView block = buffer.first(static_cast<int>(std::min<Position>(buffer.frames(), loopFrames_ - at)));
        loop_.sound().read(at, block);
        peak = std::max(peak, peakOf(block));
        writer_.write(block);
    }
    if (peak < silentPeak)
        throw Error("The frozen tail is silent. Freeze while a sound rings, or play into it with the gate open.");
    writer_.close();
    pending_.commit();
}

} // namespace spectrail
