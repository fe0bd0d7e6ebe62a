#pragma once

// How held sounds get into presets. A voice captures one when it becomes frozen with its gate closed.
//
// If an edit does that, `requestCaptures` gives the voice a pending HeldSound at once, and the engine completes it. If
// an event does, as from automation or a host, the engine reports a Capture, and the preset's owner applies it.

#include "engine/Scene.h"

#include <chrono>
#include <functional>
#include <optional>
#include <vector>

namespace spectrail {

/// After an edit by the user: a voice that was thawed, opened or frozen anew loses the sound that it held.
void dropSoundsAfterSwitching(const Preset& before, Preset& after);

/// Gives a pending sound to each voice that has become frozen and closed and has no sound. See HeldSound::pending.
void requestCaptures(const Preset& before, Preset& after, const std::function<void()>& onComplete = {});

std::vector<HeldSound> pendingSounds(const Scene& scene);

/// Only an engine whose threads hang takes this long. What is still pending then is saved as no sound.
inline constexpr std::chrono::milliseconds longestCaptureWait{3000};

/// Call this before saving. It waits until the pending sounds are complete, usually for a buffer or two.
void awaitCaptures(const Scene& scene);

/// Completes the pending sounds as empty, where there is no engine to capture them.
void cancelCaptures(const Scene& scene);

/// A sound that a voice has captured after an event froze it, so that its preset has no pending sound.
struct Capture {
    Deck deck = Deck::A;
    VoiceId voice = 0;
    int epoch = 0; ///< Of the scene. Ignore a capture from before a panic.
    HeldSound sound;
    bool byUser = true; ///< True only for Cause::User.
};

/// Stores the sound in its voice and returns that voice's index. It does nothing if the voice has gone or has requested
/// a newer sound, or if the user has thawed it since.
std::optional<int> applyCapture(const Capture& capture, Preset& preset);

} // namespace spectrail
