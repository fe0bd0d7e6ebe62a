#include "app/plugin/vst3/Vst3Programs.h"

#include "app/plugin/vst3/Vst3Parameters.h"

#include <thread>

namespace spectrail::plugin::vst3 {

void Vst3Programs::noteRestore() {
    secondsSinceRestore_ = 0;
    deferred_ = alias_ = none;
}

void Vst3Programs::notePlayed(double seconds) {
    secondsSinceRestore_ += seconds;
    secondsSinceChoice_ += seconds;
}

void Vst3Programs::setByController(Instance& instance, double share) {
    const int index = static_cast<int>(valueAt(programId, share));
    lastSent_ = index;
    if (isRestoring() && mayMeanProgram(share, instance.program()))
        alias_ = index;
    if (index == instance.program() || index == alias_)
        return;
    secondsSinceRestore_ = echoSeconds;
    secondsSinceChoice_ = 0;
    load(instance, index, true);
}

/// Only a change that the controller has not had counts, as automation is. The first program never does: it is the
/// parameter's default, and what Ardour makes of any MIDI program change.
void Vst3Programs::setByProcessor(Instance& instance, double share, bool mayLoad) {
    const int index = static_cast<int>(valueAt(programId, share));
    const bool isMidi = otherCaller_.exchange({}) == std::this_thread::get_id();
    const bool repeats = lastSent_.exchange(index) == index || index == instance.program();
    if (index != 0 && !isMidi && !repeats && !isRestoring() && secondsSinceChoice_ >= echoSeconds)
        load(instance, index, mayLoad);
}

void Vst3Programs::load(Instance& instance, int index, bool mayLoad) {
    alias_ = none;
    deferred_ = index;
    if (mayLoad)
        loadDeferred(instance);
}

void Vst3Programs::loadDeferred(Instance& instance) {
    if (const int index = deferred_.exchange(none); index != none) {
        changes_ |= instance.loadProgram(index);
        ++loads_;
    }
}

} // namespace spectrail::plugin::vst3
