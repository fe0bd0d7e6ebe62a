#pragma once

#include "app/system/Files.h"

#include <cstdint>

#include <sys/types.h>

namespace spectrail::plugin {

/// The editor's program, which is ended with this. It also ends by itself when its socket closes, as it does when
/// the host dies.
class EditorProcess {
public:
    /// It is to draw into the X11 window `frame`. Throws an Error that names the cause.
    EditorProcess(const Path& program, std::uint32_t frame, double scale);
    EditorProcess(const EditorProcess&) = delete;
    EditorProcess& operator=(const EditorProcess&) = delete;
    ~EditorProcess();

    /// The plug-in's end, which the caller must close.
    int socket() const { return socket_; }

private:
    pid_t id_ = 0;
    int socket_ = -1;
};

} // namespace spectrail::plugin
