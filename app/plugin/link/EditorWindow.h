#pragma once

#include "app/plugin/link/EditorLink.h"
#include "app/plugin/link/EditorProcess.h"
#include "app/plugin/link/Frame.h"

#include <optional>
#include <string>

namespace spectrail::plugin {

/// The part of the editor that lives in the host: a frame, and the process that fills it. Only the host's window thread
/// may call. Hosts also make one just to ask for its size, so the process starts at the first `idle` after `open`.
class EditorWindow {
public:
    static constexpr int idleMs = 16;

    EditorWindow(Instance& instance, HostCalls host);
    ~EditorWindow();
    EditorWindow(const EditorWindow&) = delete;
    EditorWindow& operator=(const EditorWindow&) = delete;

    /// Also resizes the frame to the size that the project has saved, at the new scale.
    void setScale(double scale);

    Frame& frame() { return frame_; }

    /// Call it about every idleMs. Returns false once the window is gone.
    bool idle();

private:
    PixelSize scaled(EditorSize size) const;
    void start();
    void exchange();
    void stop(const std::string& cause);

    Instance& instance_;
    HostCalls host_;
    Frame frame_;
    double scale_ = 0;
    bool shouldStart_ = true;
    std::optional<EditorProcess> process_;
    std::optional<EditorLink> link_;
};

} // namespace spectrail::plugin
