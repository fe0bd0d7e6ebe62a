#pragma once

// On a track with more channels than two, Ardour runs several instances as one plug-in. The editor belongs to the
// first, the leader, and only the control ports reach the followers. So the editor publishes each edit here, and writes
// its number to a port.

#include "app/plugin/Instance.h"

#include <optional>

namespace spectrail::plugin::lv2::followers {

/// The largest that a port's float holds exactly.
inline constexpr int lastNumber = (1 << 24) - 1;

// Any thread but the audio thread.

/// Replaces what the leader has published before, and returns the new number.
int publish(Instance& leader);
void withdraw(const Instance& leader);

/// Nothing if the number is an old one, or the follower's own.
std::optional<Instance::Lead> fetch(int number, const Instance& follower);

} // namespace spectrail::plugin::lv2::followers
