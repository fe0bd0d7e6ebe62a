#pragma once

#include "app/plugin/vst3/Com.h"

#include <functional>

#include <travesty/view.h>

namespace spectrail::plugin::vst3 {

/// While it lives, the host's window thread calls `tick` again and again.
class Vst3Timer {
public:
    /// Without a run loop it does nothing.
    Vst3Timer(ComPtr<v3_run_loop> loop, int periodMs, std::function<void()> tick);
    ~Vst3Timer();
    Vst3Timer(const Vst3Timer&) = delete;
    Vst3Timer& operator=(const Vst3Timer&) = delete;

private:
    struct Handler;

    ComPtr<v3_run_loop> loop_;
    Handler* handler_; ///< counted, since a host may hold on to it
};

} // namespace spectrail::plugin::vst3
