#include "app/plugin/vst3/Vst3Programs.h"

#include "app/plugin/vst3/Vst3Parameters.h"

namespace spectrail::plugin::vst3 {

void Vst3Programs::noteRestore() {
    secondsSinceRestore_ = 0;
    deferred_ = none;
}

void Vst3Programs::notePlayed(double seconds) {
    secondsSinceRestore_ += seconds;
    secondsSinceChoice_ += seconds;
}

/// The same program again is the user's way back to it, except just after a restore.
void Vst3Programs::takeFromController(Instance& instance, double share, bool mayLoad) {
    if (isRestoring() && mayMeanProgram(share, instance.program()))
        return;
    secondsSinceRestore_ = echoSeconds;
    secondsSinceChoice_ = 0;
    load(instance, static_cast<int>(valueAt(programId, share)), mayLoad);
}

/// Only what the controller has not had counts, as a MIDI program change may come.
void Vst3Programs::takeFromProcessor(Instance& instance, double share, bool mayLoad) {
    const int index = static_cast<int>(valueAt(programId, share));
    if (index != instance.program() && !isRestoring() && secondsSinceChoice_ >= echoSeconds)
        load(instance, index, mayLoad);
}

void Vst3Programs::load(Instance& instance, int index, bool mayLoad) {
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
