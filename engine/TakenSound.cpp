#include "engine/TakenSound.h"

#include <algorithm>

namespace spectrail {

std::optional<int> keep(const TakenSound& taken, Preset& preset) {
    const auto voice = std::ranges::find(preset.voices, taken.voice, &Voice::id);
    if (voice == preset.voices.end() || (taken.byUser && !voice->holds()))
        return std::nullopt;
    voice->held = taken.sound;
    return static_cast<int>(voice - preset.voices.begin());
}

void dropSoundsAfterSwitching(const Preset& before, Preset& after) {
    for (Voice& voice : after.voices) {
        const auto former = voice.held ? std::ranges::find(before.voices, voice.id, &Voice::id) : before.voices.end();
        if (former == before.voices.end() || former->held != voice.held)
            continue;
        const bool thaws = former->freeze && !voice.freeze;
        const bool opens = former->gate == Gate::Closed && voice.gate == Gate::Open;
        if (thaws || opens || (voice.holds() && !former->holds()))
            voice.held = {};
    }
}

} // namespace spectrail
