#pragma once

#include "app/plugin/Instance.h"

#include <atomic>

namespace spectrail::plugin::vst3 {

/// Tells a user's choice of a preset from a host's repetition of the program parameter, which must not replace the
/// state. A host sends each choice to the controller and again to the processor, and sends the last one around a
/// restore.
class Vst3Programs {
public:
    /// Any thread.
    void noteRestore();
    void notePlayed(double seconds);

    /// Without `mayLoad`, as on an audio thread, the preset is left to `loadDeferred`.
    void takeFromController(Instance& instance, double share, bool mayLoad);
    void takeFromProcessor(Instance& instance, double share, bool mayLoad);
    void loadDeferred(Instance& instance);

    /// The host has to learn of each preset that is loaded, and of the values that it has changed.
    int loads() const { return loads_; }
    HostMask takeChanges() { return changes_ != 0 ? changes_.exchange(0) : 0; }

private:
    /// Within this much sound, and not time on a clock, a host has repeated what it had to.
    static constexpr double echoSeconds = 0.5;
    static constexpr int none = -1;

    bool isRestoring() const { return secondsSinceRestore_ < echoSeconds; }
    void load(Instance& instance, int index, bool mayLoad);

    std::atomic<double> secondsSinceRestore_ = echoSeconds;
    std::atomic<double> secondsSinceChoice_ = echoSeconds;
    std::atomic<int> deferred_ = none;
    std::atomic<int> loads_ = 0;
    std::atomic<HostMask> changes_ = 0;
};

} // namespace spectrail::plugin::vst3
