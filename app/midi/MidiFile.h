#pragma once

#include "app/system/Files.h"
#include "engine/Event.h"

#include <vector>

namespace spectrail {

/// What a standard MIDI file of format 0 or 1 plays on the keys, from all its tracks and channels and in order of time.
/// Keys that it leaves down go up at its end. Throws an Error that names the file and the cause.
std::vector<TimedEvent> readMidiFile(const Path& path);

} // namespace spectrail
