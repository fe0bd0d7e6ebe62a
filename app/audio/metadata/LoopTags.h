#pragma once

#include "app/audio/metadata/Metadata.h"

namespace spectrail {

// A loop in tags, as game engines read it. They spell it in many ways.

/// Opus counts its positions at this rate, whatever that of its sound.
inline constexpr int opusRate = 48'000;

/// The sound that the tags are about.
struct TaggedSound {
    int sampleRate = 0;
    Position frames = 0;
    int tagRate = 0;          ///< at which the tags count
    bool tagsGoFirst = false; ///< since editors show only them, as in FLAC
};

/// Moves the loop from the tags into Metadata::loops. If it differs from the first loop there, one of the two is left
/// out.
void takeLoopFromTags(Metadata& metadata, const TaggedSound& sound);

/// Adds the first loop, in the usual spellings and in those that it came in. `scale` turns frames into the tags' count.
void putLoopInTags(Metadata& metadata, double scale);

} // namespace spectrail
