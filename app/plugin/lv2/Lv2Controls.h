#pragma once

#include "app/plugin/HostValues.h"
#include "app/plugin/lv2/Lv2Names.h"

#include <array>
#include <atomic>
#include <optional>
#include <span>

namespace spectrail::plugin::lv2 {

/// The control ports. They are the host's, and a plug-in cannot set them. So only a change of a port counts, or a port
/// that differs from what was saved with a state: there automation has begun at another value.
class Lv2Controls {
public:
    Lv2Controls(HostValues& values, double sampleRate);

    // The audio thread, or another while that does not run.

    void activate() { isRunning_ = false; }
    void read(std::span<void* const, PortCount> ports, int frames);

    // Any other thread.

    /// After a state or a preset has been restored. The host is about to set the ports to its values, and Dry's to
    /// `dryPort`.
    void expectRestored(double dryPort);
    double dryPort() const { return dryPort_; }

    /// The latest that has been written to its port, or 0.
    int collectEditNumber() { return editNumber_.exchange(0); }

private:
    HostValues& values_;
    const double graceFrames_;

    HostValueList seen_{};
    float seenEditNumber_ = 0;
    bool isRunning_ = false;
    std::optional<double> framesUntilRestored_;

    std::array<std::atomic<double>, hostParameterCount> expected_{};
    std::atomic<bool> justRestored_ = false;
    std::atomic<double> dryPort_;
    std::atomic<int> editNumber_ = 0;
};

} // namespace spectrail::plugin::lv2
