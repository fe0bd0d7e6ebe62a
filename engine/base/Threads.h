#pragma once

#include <cstdint>

namespace spectrail {

/// Flushes denormals to zero on this thread while it lives. Decaying envelopes pass through that range, where
/// arithmetic is up to a hundred times slower.
class FlushDenormals {
public:
    FlushDenormals();
    ~FlushDenormals();
    FlushDenormals(const FlushDenormals&) = delete;
    FlushDenormals& operator=(const FlushDenormals&) = delete;

private:
    std::uint64_t saved_;
};

/// The number of cores that this process may run on.
int usableCores();

/// Names the calling thread for debuggers and profilers; at most 15 characters.
void nameThisThread(const char* name);

/// Ranks the calling thread by how often its work falls due (rate-monotonic order). It uses niceness and not
/// real-time scheduling, so that an overloaded tail can never starve the window that has to report it.
void rankThisThread(double periodSeconds);

} // namespace spectrail
