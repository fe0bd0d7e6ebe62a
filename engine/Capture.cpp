#include "engine/Capture.h"

#include <algorithm>

namespace spectrail {

void dropSoundsAfterSwitching(const Preset& before, Preset& after) {
    for (Voice& voice : after.voices) {
        if (voice.held.isEmpty())
            continue;
        const auto former = std::ranges::find(before.voices, voice.id, &Voice::id);
        if (former == before.voices.end() || former->held != voice.held)
            continue;
        const bool thaws = former->freeze && !voice.freeze;
        const bool opens = former->gate == Gate::Closed && voice.gate == Gate::Open;
        if (thaws || opens || (voice.holds() && !former->holds()))
            voice.held = {};
    }
}

void requestCaptures(const Preset& before, Preset& after, const std::function<void()>& onComplete) {
    for (Voice& voice : after.voices) {
        if (!voice.holds() || !voice.held.isEmpty())
            continue;
        const auto former = std::ranges::find(before.voices, voice.id, &Voice::id);
        if (former != before.voices.end() && !former->holds())
            voice.held = HeldSound::pending(onComplete);
    }
}

std::vector<HeldSound> pendingSounds(const Scene& scene) {
    std::vector<HeldSound> sounds;
    for (const std::optional<Preset>& preset : scene.decks)
        for (std::size_t index = 0; preset && index < preset->voices.size(); ++index)
            if (preset->voices[index].held.isPending())
                sounds.push_back(preset->voices[index].held);
    return sounds;
}

void awaitCaptures(const Scene& scene) {
    const auto deadline = std::chrono::steady_clock::now() + longestCaptureWait;
    for (const HeldSound& sound : pendingSounds(scene))
        sound.waitUntil(deadline);
}

void cancelCaptures(const Scene& scene) {
    for (const HeldSound& sound : pendingSounds(scene))
        sound.complete({});
}

std::optional<int> applyCapture(const Capture& capture, Preset& preset) {
    const auto voice = std::ranges::find(preset.voices, capture.voice, &Voice::id);
    if (voice == preset.voices.end() || voice->held.isPending() || (capture.byUser && !voice->holds()))
        return std::nullopt;
    voice->held = capture.sound;
    return static_cast<int>(voice - preset.voices.begin());
}

} // namespace spectrail
