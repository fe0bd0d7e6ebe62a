#include "app/audio/render/Renderer.h"

#include "app/audio/render/TailEnd.h"
#include "app/system/Machine.h"

#include <algorithm>
#include <cmath>

namespace spectrail {

Renderer::Input Renderer::Input::of(const Spool& spool) {
    return {[&spool](Position at, StereoView out) {
                spool.read(at, out);
                return static_cast<int>(std::min<Position>(out.frames, spool.frames() - at));
            },
            spool.frames()};
}

Renderer::Renderer(Compute& compute, int sampleRate, std::size_t tracks, const RenderProgress& progress)
    : compute_(compute), sampleRate_(sampleRate), progress_(progress), blocks_(tracks, StereoBuffer(blockFrames)) {}

Position Renderer::run(const Performance& performance, std::optional<double> tailSeconds, const Input& input,
                       const Output& output, double shareAfter) {
    TailEnd end(performance, tailSeconds, sampleRate_);
    const auto frames = static_cast<double>(input.claimedFrames + end.expectedFrames());
    compute_.expectAudio(input.claimedFrames > 0 ? frames / sampleRate_ : HUGE_VAL); // a pipe may go on for ever
    Engine engine({.sampleRate = sampleRate_,
                   .blockFrames = blockFrames,
                   .memoryLimitBytes = availableMemoryBytes(),
                   .sceneIsFinal = true},
                  compute_.backend(), compute_.pool());
    engine.load({.decks = {performance.preset}, .watch = end.watch(), .automation = performance.automation});

    std::vector<StereoView> views(blocks_.size());
    std::ranges::transform(blocks_, views.begin(), [](StereoBuffer& block) { return block.view(); });
    const StereoView mix = views.front();
    const Taps taps = views.size() > 1 ? Taps{.dry = views[1], .voices = std::span(views).subspan(2)} : Taps{};
    const double shareBefore = share_;
    Position position = 0;
    for (int kept = blockFrames; kept == blockFrames; position += kept) {
        const int count = end.inputHasEnded() ? 0 : input.read(position, mix);
        if (count < blockFrames)
            end.endInputAt(position + count);
        clear(mix.from(count));
        engine.process(mix, mix, taps);

        kept = end.framesToKeep(position, mix, engine);
        for (StereoView& view : views)
            view.frames = kept;
        output(position, views);
        share_ = std::lerp(shareBefore, shareAfter, end.shareDone(position + kept, input.claimedFrames));
        checkCancelled();
    }
    corruptSamples_ = std::max(corruptSamples_, engine.status().corruptSamples);
    return position;
}

void Renderer::checkCancelled() const {
    if (!progress_(share_))
        throw RenderCancelled{};
}

} // namespace spectrail
