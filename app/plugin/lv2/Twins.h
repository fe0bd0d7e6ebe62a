#pragma once

// On a track with more channels than two, Ardour runs several instances as one plug-in, and gives the editor the first.
// All that reaches the others is the control ports. So the editor leaves each edit here, and writes its number to one.

#include "app/plugin/Instance.h"

#include <optional>

namespace spectrail::plugin::lv2::twins {

/// The largest that a port's float holds exactly.
inline constexpr int lastNumber = (1 << 24) - 1;

// Any thread but the audio thread.

/// Replaces what the leader has left before, and returns the new number.
int leave(Instance& leader);
void withdraw(const Instance& leader);

/// Nothing if the number is an old one, or the follower's own.
std::optional<Instance::Lead> fetch(int number, const Instance& follower);

} // namespace spectrail::plugin::lv2::twins
