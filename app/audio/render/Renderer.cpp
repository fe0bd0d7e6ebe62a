#include "app/audio/render/Renderer.h"

#include "app/audio/render/TailEnd.h"
#include "app/system/Machine.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace spectrail {
namespace {

/// One block of the mix, and then of each stem.
struct Tracks {
    explicit Tracks(std::size_t count) : blocks(count, StereoBuffer(Renderer::blockFrames)), views(count) {
        std::ranges::transform(blocks, views.begin(), [](StereoBuffer& block) { return block.view(); });
    }

    Taps taps() const {
        return views.size() > 1 ? Taps{.dry = views[1], .voices = std::span(views).subspan(2)} : Taps{};
    }

    std::vector<StereoBuffer> blocks;
    std::vector<StereoView> views;
};

} // namespace

Renderer::Input Renderer::Input::of(const Spool& spool) {
    return {[&spool](Position at, StereoView out) {
                spool.read(at, out);
                return static_cast<int>(std::min<Position>(out.frames, spool.frames() - at));
            },
            spool.frames()};
}

Renderer::Renderer(Compute& compute, int sampleRate, std::size_t tracks, const RenderProgress& progress)
    : compute_(compute), sampleRate_(sampleRate), progress_(progress), tracks_(tracks) {}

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

    // By turns, one block is read, one is in the engine and one is written.
    StereoBuffer reading(blockFrames);
    StereoBuffer playing(blockFrames);
    Tracks mixing(tracks_);
    Tracks writing(tracks_);
    int count = input.read(0, reading.view());

    const double shareBefore = share_;
    auto note = performance.notes.begin();
    Position position = 0;
    for (int kept = blockFrames; kept == blockFrames; position += kept) {
        if (count < blockFrames)
            end.endInputAt(position + count);
        clear(reading.view().from(count));
        std::swap(reading, playing);
        for (; note != performance.notes.end() && note->at(sampleRate_).position < position + blockFrames; ++note)
            engine.schedule(note->at(sampleRate_));
        const std::array<std::function<void()>, 3> stages{
            [&] { engine.process(playing.view(), mixing.views.front(), mixing.taps()); },
            [&] { position > 0 ? output(position - blockFrames, writing.views) : void(); },
            [&] { count = end.inputHasEnded() ? 0 : input.read(position + blockFrames, reading.view()); }};
        compute_.pool().forEach(3, 3, [&](int stage, int /*seat*/) { stages[stage](); });

        kept = end.framesToKeep(position, mixing.views.front(), engine);
        std::swap(mixing, writing);
        share_ = std::lerp(shareBefore, shareAfter, end.shareDone(position + kept, input.claimedFrames));
        checkCancelled();
    }
    for (StereoView& view : writing.views)
        view.frames = static_cast<int>(position % blockFrames);
    output(position - position % blockFrames, writing.views);
    corruptSamples_ = std::max(corruptSamples_, engine.status().corruptSamples);
    if (takenSounds_.empty())
        takenSounds_ = engine.takeHeldSounds();
    return position;
}

void Renderer::checkCancelled() const {
    if (!progress_(share_))
        throw RenderCancelled{};
}

} // namespace spectrail
