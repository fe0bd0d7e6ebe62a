#pragma once

#include "app/plugin/Instance.h"

#include <atomic>
#include <thread>

namespace spectrail::plugin::vst3 {

/// Distinguishes a user's choice of a preset from other changes of the program parameter, which must not replace the
/// state. A host sends each choice to the controller and again to the processor, and may repeat the present program at
/// any time. Ardour also sets it for a MIDI program change. In case of doubt, the state is not replaced.
class Vst3Programs {
public:
    /// Any thread.
    void noteRestore();
    void notePlayed(double seconds);

    /// The host's window thread.
    void setByController(Instance& instance, double share);
    /// Another thread has set the controller's program. If it goes on to process, it was passing on MIDI.
    void noteCallFromOtherThread() { otherCaller_ = std::this_thread::get_id(); }
    /// Without `mayLoad`, as in a real-time block, the preset is left to `loadDeferred`.
    void setByProcessor(Instance& instance, double share, bool mayLoad);
    void loadDeferred(Instance& instance);

    /// The host has to learn of each preset that is loaded, and of the values that it has changed.
    int loads() const { return loads_; }
    HostMask collectChanges() { return changes_ != 0 ? changes_.exchange(0) : 0; }

private:
    /// A host repeats a program change within this many seconds of processed audio.
    static constexpr double echoSeconds = 0.5;
    static constexpr int none = -1;

    bool isRestoring() const { return secondsSinceRestore_ < echoSeconds; }
    void load(Instance& instance, int index, bool mayLoad);

    std::atomic<double> secondsSinceRestore_ = echoSeconds;
    std::atomic<double> secondsSinceChoice_ = echoSeconds;
    std::atomic<int> lastSent_ = none;
    std::atomic<int> alias_ = none; ///< what the restored program's share means now, if an earlier release stored it
    std::atomic<std::thread::id> otherCaller_;
    std::atomic<int> deferred_ = none;
    std::atomic<int> loads_ = 0;
    std::atomic<HostMask> changes_ = 0;
};

} // namespace spectrail::plugin::vst3
