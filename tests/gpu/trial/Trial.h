#pragma once

// The steps of try-gpu that measure. Each prints what it finds, and returns one line for the closing table or throws.

#include "app/compute/Compute.h"
#include "engine/Event.h"
#include "engine/model/Preset.h"

#include <chrono>
#include <functional>
#include <string>
#include <vector>

namespace spectrail::trial {

inline constexpr int sampleRate = 48'000;

struct Settings {
    bool small = false; ///< sizes that the emulation gets through in seconds
    Path sound;         ///< empty for a demo sound
    Path scratch;       ///< a folder that exists
    std::string caseName;
};

/// What is rendered and played.
struct Case {
    Preset preset;
    std::vector<TimedEvent> notes;
    int files = 1; ///< more are a batch of short ones
};

/// Throws Error for a name that is none of those in try-gpu.
Case caseNamed(const std::string& name, bool small);

/// The sound, over and over. Its own rate is ignored.
StereoBuffer inputOf(const Settings& settings, double seconds);

/// The reverb alone, as a render computes it. `between` runs before each block, with the frames played so far.
StereoBuffer reverbOn(Compute& compute, const Case& played, ConstStereoView input,
                      const std::function<void(int)>& between = {});

/// Throws unless the GPU has done all the work so far.
void requireNoFailure(const Compute& compute);

/// Returns the difference as text, and throws if it is large. The self-test judges the small ones.
std::string requireAgreement(const Case& played, const StereoBuffer& onGpu, const StereoBuffer& onCpu);

class Stopwatch {
public:
    double seconds() const { return std::chrono::duration<double>(std::chrono::steady_clock::now() - began_).count(); }

private:
    std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
};

std::string timeRenders(const Settings& settings);
std::string playLive(const Settings& settings);

} // namespace spectrail::trial
