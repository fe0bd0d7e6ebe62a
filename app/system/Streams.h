#pragma once

// The standard streams and pipes. A call that waits for another program returns early once stopRequested() is true.

#include "app/system/Files.h"

#include <cstdint>

namespace spectrail {

/// A path that leads to whatever standard input is, so that sameFile can compare it with other files.
inline constexpr const char* standardInputPath = "/dev/stdin";

bool isTerminal(const File& file);
bool standardOutputIsTerminal();
bool standardErrorIsTerminal();

/// Returns fewer than `bytes` only at the end of the stream, or after an error, whose errno value goes into `problem`.
std::int64_t readPipe(const File& pipe, char* data, std::int64_t bytes, int& problem);

/// Redirects standard output into the named pipe, and waits until that has a reader. Throws Error.
void makeStandardOutput(const Path& pipe);

/// Returns 0 or an errno value.
int writeToStandardOutput(const void* data, std::int64_t bytes);

} // namespace spectrail
