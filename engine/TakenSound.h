#pragma once

// How held sounds get into presets, and out of them again.

#include "engine/Scene.h"

#include <optional>

namespace spectrail {

/// What a voice held when it became frozen and closed.
struct TakenSound {
    Deck deck = Deck::A;
    VoiceId voice = 0;
    int epoch = 0; ///< of the scene: a panic since then has dropped it
    HeldSound sound;
    bool byUser = true; ///< then a thaw since has dropped it too
};

/// Stores it in its voice, unless that has gone or the user has thawed it since. Returns the voice's index if it did.
std::optional<int> keep(const TakenSound& taken, Preset& preset);

/// For a change by the user: a voice that is thawed, opened or frozen anew loses the sound that it held.
void dropSoundsAfterSwitching(const Preset& before, Preset& after);

} // namespace spectrail
