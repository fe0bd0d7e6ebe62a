#pragma once

// The services that Spectrail asks for on D-Bus.

#include <cstdint>
#include <functional>

#include <sys/types.h>

namespace spectrail {

/// Whether the desktop's portal offers dialogs for files and folders. It waits a second at most.
bool hasFilePortal();

/// Asks the desktop's rtkit for a real-time priority, or as much of it as it gives, and returns whether it agreed. That
/// can take a second. rtkit serves only a process whose RLIMIT_RTTIME is within its own limit, which `limitRuns` gets a
/// chance to set.
bool askRtkit(pid_t thread, int priority, const std::function<bool(std::int64_t microseconds)>& limitRuns = {});

} // namespace spectrail
