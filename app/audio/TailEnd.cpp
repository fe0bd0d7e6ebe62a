#include "app/audio/TailEnd.h"

#include "engine/base/Units.h"
#include "engine/mix/MixKernels.h"
#include "engine/tail/ViewAxis.h"

namespace spectrail {
namespace {

constexpr float quietLevel = 3.1622e-5F; // -90 dBFS
constexpr double quietMs = 250;
constexpr double frozenTailSeconds = 10;

} // namespace

TailEnd::TailEnd(const Preset& preset, std::optional<double> tailSeconds, int sampleRate)
    : quietFrames_(msToFrames(quietMs, sampleRate)) {
    for (const Voice& voice : preset.voices) {
        if (!isAudible(preset, voice))
            continue;
        const Echoes echoes = designEchoes(voice, sampleRate);
        const Position lastEcho = std::ranges::max(echoes.delayFrames);
        waitFrames_ = std::max(waitFrames_, lastEcho);
        if (levelGain(voice.tailLevelDb) == 0)
            continue;
        const Position delay = std::max(msToFrames(voice.tailDelayMs, sampleRate), voice.hopSamples());
        const Position wait = (voice.erSend > 0 ? lastEcho : 0) + delay + voice.size;
        waitFrames_ = std::max(waitFrames_, wait);
        expectedFrames_ = std::max(expectedFrames_, wait + msToFrames(1.2 * voice.decayMs, sampleRate));
        if (voice.driftBins != 0)
            driftingGain_ = std::max(driftingGain_, levelGain(voice.tailLevelDb));
        if (voice.freeze && !tailSeconds)
            tailSeconds = frozenTailSeconds;
    }
    if (tailSeconds)
        fixedFrames_ = expectedFrames_ = std::llround(*tailSeconds * sampleRate);
}

std::optional<Scene::Watch> TailEnd::watch() const {
    return driftingGain_ > 0 && !fixedFrames_ ? std::optional(Scene::Watch{}) : std::nullopt;
}

int TailEnd::framesToKeep(Position position, ConstStereoView block, const Engine& engine) {
    if (!inputEnd_)
        return block.frames;
    const auto until = [&](Position end) {
        return static_cast<int>(std::clamp<Position>(end - position, 0, block.frames));
    };
    if (fixedFrames_)
        return until(*inputEnd_ + *fixedFrames_);

    for (int i = block.frames; i > 0 && loudUntil_ <= position; --i)
        if (std::max(std::abs(block.left[i - 1]), std::abs(block.right[i - 1])) >= quietLevel)
            loudUntil_ = position + i;
    Position end = std::max(loudUntil_, *inputEnd_ + waitFrames_) + quietFrames_;
    if (driftingGain_ > 0) {
        std::vector<float> rows(viewRows);
        engine.readEnvelopes(rows);
        if (std::ranges::max(rows) * driftingGain_ >= quietLevel)
            loudUntil_ = end = std::max(end, position + block.frames + waitFrames_);
    }
    return until(end);
}

double TailEnd::shareDone(Position position, Position claimedInputFrames) {
    const Position total = inputEnd_.value_or(std::max(claimedInputFrames, position)) + expectedFrames_ + 1;
    shareDone_ = std::max(shareDone_, std::min(0.99, static_cast<double>(position) / static_cast<double>(total)));
    return shareDone_;
}

} // namespace spectrail
