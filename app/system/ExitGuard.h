#pragma once

#include <functional>
#include <thread>

namespace spectrail {

/// Qt and Xlib call `exit` when the display goes away. That would destroy static objects under running threads, and
/// leave files unfinished. While a guard lives, `exit` instead calls `lastWork` and then ends the process with
/// status 1.
///
/// A program has one guard, made on its main thread once the display is open. `lastWork` runs on each thread that calls
/// `exit`, and is told whether that is the main one.
class ExitGuard {
public:
    explicit ExitGuard(std::function<void(bool onMainThread)> lastWork);
    ExitGuard(const ExitGuard&) = delete;
    ExitGuard& operator=(const ExitGuard&) = delete;
    ~ExitGuard();

private:
    static void intercept();

    std::function<void(bool)> lastWork_;
    std::thread::id mainThread_ = std::this_thread::get_id();
};

} // namespace spectrail
