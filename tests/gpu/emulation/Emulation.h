#pragma once

// A GPU on the host, stricter than a real one, so that gpu/ can be executed where there is none.
//
//   - Queued work runs only when its stream is asked for it, and reads its pinned source only then.
//   - A kernel's blocks, and their threads, run one at a time, in an order that changes with each launch.
//   - New memory is NaN. The host cannot touch device memory, and a guard zone follows each array.
//   - Copies check direction, bounds and pinning. What is never released counts as a fault.
//   - A release waits for all streams. A stream takes work only from a thread that has selected its device.
//   - cuFFT is unnormalised, honours batch, distance, alignment, stream and work area, destroys the input of C2R,
//     and rejects imaginary parts at DC and Nyquist.
//
// It cannot show speed, a device's own rounding, or that NVIDIA's libraries behave as their manuals say.

#include <cstdint>
#include <string>
#include <vector>

namespace emulation {

struct Card {
    std::string name = "Emulated GPU";
    int capability = 86; ///< the kernels load from 75 on
    int multiprocessors = 20;
    int clockMhz = 1500;
};

struct Setup {
    int driverVersion = 13'000; ///< 0 is no driver
    int devices = 1;
    std::size_t memoryBytes = std::size_t{8} << 30U;
    std::int64_t failingCall = -1; ///< counted from 0
    bool sticky = false;           ///< whether every call after that one fails too
    std::vector<Card> cards = {};  ///< the first devices; the others are the default
    float inverseGain = 1;         ///< anything else makes a card that computes wrong samples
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
    std::size_t deviceBytes = 0;     ///< in use
    std::int64_t releases = 0;       ///< of memory, streams and plans
    std::int64_t coldStarts = 0;     ///< kernels and plans that had to be loaded when they were run
    std::int64_t transformBytes = 0; ///< read and written, once each
    std::int64_t plans = 0;
    std::int64_t stalledPlans = 0; ///< that have had to wait for `resume`
};

/// Something that was queued, or a stream that was found finished.
struct Step {
    enum class Kind { Upload, Download, DeviceCopy, Kernel, Finished };

    Kind kind;
    int priority; ///< of its stream, from -5, the most urgent, to 0
    std::int64_t bytes = 0;
};

/// Starts afresh. Nothing of the device may be alive.
void reset(const Setup& setup = {});

/// Makes the next call fail, and all after it.
void loseDevice();

/// Until `resume` or a reset, streams of this priority or a less urgent one finish nothing.
void stall(int fromPriority = -5);
/// Until `resume`, making a plan does not return. Other threads' calls go on.
void stallPlanning();
void resume();

/// Takes back all that was not released, as the end of a process does.
void endProcess();

Counters counters();

/// How many of the kernels that are loaded have not been launched since the reset.
int idleKernels();

/// The steps since the last call, in order. The first call after a reset starts the record.
std::vector<Step> takeSteps();

/// All that was done wrong since the reset, and all that has not been released yet. Empty is good.
std::string faults();

} // namespace emulation
