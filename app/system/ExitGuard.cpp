#include "app/system/ExitGuard.h"

#include <atomic>
#include <chrono>
#include <cstdlib>
#include <iostream>
#include <utility>

#include <dlfcn.h>

namespace spectrail {
namespace {

std::atomic<const ExitGuard*> livingGuard = nullptr;

} // namespace

ExitGuard::ExitGuard(std::function<void(bool)> lastWork) : lastWork_(std::move(lastWork)) {
    // `exit` destroys the calling thread's own objects first, so this one still finds every static object whole.
    struct MainThreadWatch {
        ~MainThreadWatch() { intercept(); }
    };
    thread_local const MainThreadWatch watch;
    std::atexit([] { intercept(); });

    // The thread that draws learns of it through Xlib, and its `exit` would destroy the latest static objects before it
    // comes to the function above. Xlib may not be loaded at all.
    using IoErrorHandler = int (*)(void* display);
    if (auto* setHandler =
            reinterpret_cast<IoErrorHandler (*)(IoErrorHandler)>(dlsym(RTLD_DEFAULT, "XSetIOErrorHandler")))
        setHandler([](void* /*display*/) {
            std::cerr << "The display has gone away.\n";
            intercept();
            return 0;
        });
    livingGuard = this;
}

ExitGuard::~ExitGuard() {
    livingGuard = nullptr;
}

void ExitGuard::intercept() {
    const ExitGuard* guard = livingGuard;
    if (guard == nullptr)
        return;
    const bool onMainThread = std::this_thread::get_id() == guard->mainThread_;
    guard->lastWork_(onMainThread);
    if (!onMainThread) // the main thread is about to learn of it too, unless it is waiting for this one
        std::this_thread::sleep_for(std::chrono::seconds(1));
    std::_Exit(1);
}

} // namespace spectrail
