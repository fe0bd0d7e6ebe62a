#pragma once

// The command line and the window share their messages, but their remedies differ: the window never names a flag.

#include <atomic>

namespace spectrail {

/// While one lives, the messages of this process are worded for the window.
class WindowAudience {
public:
    WindowAudience() { ++living; }
    WindowAudience(const WindowAudience&) = delete;
    WindowAudience& operator=(const WindowAudience&) = delete;
    ~WindowAudience() { --living; }

    static bool isPresent() { return living > 0; }

private:
    static inline std::atomic<int> living = 0;
};

/// The part of a message that suits whoever will read it. Any thread may call.
inline const char* byAudience(const char* commandLine, const char* window) {
    return WindowAudience::isPresent() ? window : commandLine;
}

} // namespace spectrail
