#pragma once

#include "app/system/Files.h"

#include <cstdint>

#include <sys/types.h>

namespace spectrail::plugin {

/// Runs the editor's process, and kills it when destroyed. The editor also exits by itself when its socket closes, as
/// when the host dies.
class EditorProcess {
public:
    /// Starts the editor in the X11 window `frame`. Throws an Error that names the cause.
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
