#pragma once

#include <functional>
#include <thread>

namespace spectrail::cpu {

/// Of FFTW's calls, only execution is thread-safe. All others go through this, which returns when `call` has run.
void withPlannerLock(const std::function<void()>& call);

/// While one lives, its thread runs all those calls, at the priority of the thread that made it. Otherwise work that
/// has stepped back behind live sound would hold the lock for as long as it is kept off the processor, with a live
/// voice waiting to be built. Such a thread cannot rise for the call, since that takes a privilege.
class PlannerThread {
public:
    PlannerThread();

private:
    std::jthread thread_;
};

} // namespace spectrail::cpu
