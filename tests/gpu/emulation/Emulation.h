#pragma once

// A GPU on the host, stricter than a real one, so that gpu/ can be executed where there is none.
//
//   - Queued work runs only when its stream is synchronised, and reads its pinned source only then.
//   - A kernel's threads run one at a time, in an order that changes with each launch.
//   - New memory is NaN. Device memory has guard pages, and the host cannot touch it.
//   - Copies check direction, bounds and pinning. What is never released counts as a fault.
//   - cuFFT is unnormalised, honours batch, distance, alignment, stream and work area, destroys the input of C2R,
//     and rejects imaginary parts at DC and Nyquist.
//
// It cannot show speed, a device's own rounding, or that NVIDIA's libraries behave as their manuals say.

#include <cstdint>
#include <string>
#include <vector>

namespace emulation {

struct Setup {
    int driverVersion = 13'000; ///< 0 is no driver
    int devices = 1;
    std::size_t memoryBytes = std::size_t{8} << 30U;
    std::int64_t failingCall = -1; ///< counted from 0
    bool sticky = false;           ///< whether every call after that one fails too
};

struct Counters {
    std::int64_t calls = 0;
    std::int64_t acquisitions = 0; ///< of memory, streams and plans
    std::int64_t kernels = 0;
    std::int64_t transforms = 0;
    std::int64_t copies = 0;
    std::int64_t synchronisations = 0;
    std::int64_t bytesUp = 0;
    std::int64_t bytesDown = 0;
    std::size_t deviceBytes = 0; ///< in use
};

/// Starts afresh. Nothing of the device may be alive.
void reset(const Setup& setup = {});

/// Makes the next call fail, and all after it.
void loseDevice();

Counters counters();

/// All that was done wrong since the reset, and all that has not been released yet. Empty is good.
std::string faults();

} // namespace emulation
