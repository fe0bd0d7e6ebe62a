#pragma once

// What size, hop and window come to at a sample rate, and what they give the ear.

#include "engine/model/Preset.h"

namespace spectrail {

/// `voice` with size, hop and window scaled by the octaves from `referenceRate` to `sampleRate`, within their ranges.
/// The engine does this itself; it is for those who want to know what will play.
Voice atRate(Voice voice, int referenceRate, int sampleRate);

struct Resolution {
    double pitchHz = 0;  ///< the width of the band that holds 90% of a steady tone's tail
    double answerMs = 0; ///< from the start of a noise until its tail is within 3 dB, at the least tail delay
};

/// An estimate from size, hop and window, which must already be those of `sampleRate`.
Resolution resolutionOf(const VoiceParameters& voice, int sampleRate);

} // namespace spectrail
