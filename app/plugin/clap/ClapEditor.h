#pragma once

#include "app/plugin/clap/ClapParameters.h"
#include "app/plugin/link/EditorWindow.h"

#include <cstdint>
#include <optional>

#include <clap/ext/gui.h>
#include <clap/ext/timer-support.h>

namespace spectrail::plugin::clap {

/// Presents an EditorWindow to a CLAP host, within a window of the host's. Only the main thread may call.
class ClapEditor {
public:
    ClapEditor(const clap_host& host, Instance& instance, ClapParameters& parameters)
        : host_(host), instance_(instance), parameters_(parameters) {}
    ~ClapEditor() { destroy(); }
    ClapEditor(const ClapEditor&) = delete;
    ClapEditor& operator=(const ClapEditor&) = delete;

    static ClapEditor& from(const clap_plugin* plugin);
    static const clap_plugin_gui functions;
    static const clap_plugin_timer_support timerFunctions;

private:
    bool create(const char* api, bool floats);
    void destroy();
    bool setScale(double scale);
    bool getSize(std::uint32_t* width, std::uint32_t* height);
    bool constrain(std::uint32_t* width, std::uint32_t* height);
    bool resize(std::uint32_t width, std::uint32_t height);
    bool setParent(const clap_window* parent);
    template <bool Visible>
    bool setVisible();
    void tick(clap_id timer);

    const clap_host& host_;
    Instance& instance_;
    ClapParameters& parameters_;
    std::optional<EditorWindow> window_;
    clap_id timer_ = CLAP_INVALID_ID;
};

} // namespace spectrail::plugin::clap
