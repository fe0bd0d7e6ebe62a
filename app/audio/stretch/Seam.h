#pragma once

#include "engine/base/Buffers.h"

#include <optional>

namespace spectrail {

/// Fades a region in and out, since a cut would click, and the click would ring in the tail. `block` begins
/// `sinceStart` frames after the region's start, and `untilEnd` frames before its end.
void fadeCuts(StereoView block, std::optional<Position> sinceStart, std::optional<Position> untilEnd, int sampleRate);
/// Does the same with fades of `fadeFrames`.
void fadeCutsOver(Position fadeFrames, StereoView block, std::optional<Position> sinceStart,
                  std::optional<Position> untilEnd);

// `start` is the first frame of a loop, with `count` more behind it and the loop's last `count` before it.

/// Whether the seam bends much more sharply than the sound on either side of it.
bool clicksAt(const float* start, int count);

/// Cross-fades the end into the sound that would have led up to the start.
void leadInto(float* start, int count);

} // namespace spectrail
