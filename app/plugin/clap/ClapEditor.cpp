#include "app/plugin/clap/ClapEditor.h"

#include "app/plugin/Entry.h"

#include <string_view>

namespace spectrail::plugin::clap {
namespace {

bool supportsApi(const clap_plugin* /*plugin*/, const char* api, bool floats) {
    return !floats && api != nullptr && std::string_view(api) == CLAP_WINDOW_API_X11;
}

bool getPreferredApi(const clap_plugin* /*plugin*/, const char** api, bool* floats) {
    *api = CLAP_WINDOW_API_X11;
    *floats = false;
    return true;
}

bool getResizeHints(const clap_plugin* /*plugin*/, clap_gui_resize_hints* hints) {
    *hints = {.can_resize_horizontally = true, .can_resize_vertically = true};
    return true;
}

bool writeSize(PixelSize size, std::uint32_t* width, std::uint32_t* height) {
    *width = size.width;
    *height = size.height;
    return true;
}

} // namespace

bool ClapEditor::create(const char* api, bool floats) {
    const auto* timers = extensionOf<clap_host_timer_support>(host_, CLAP_EXT_TIMER_SUPPORT);
    if (window_ || !supportsApi(nullptr, api, floats) || timers == nullptr ||
        !timers->register_timer(&host_, EditorWindow::idleMs, &timer_))
        return false;
    window_.emplace(instance_, parameters_.hostCalls());
    return true;
}

void ClapEditor::destroy() {
    if (!window_)
        return;
    extensionOf<clap_host_timer_support>(host_, CLAP_EXT_TIMER_SUPPORT)->unregister_timer(&host_, timer_);
    window_.reset();
}

bool ClapEditor::setScale(double scale) {
    if (!window_)
        return false;
    const PixelSize before = window_->frame().size();
    window_->setScale(scale);
    const PixelSize size = window_->frame().size();
    const auto* gui = extensionOf<clap_host_gui>(host_, CLAP_EXT_GUI);
    if (gui != nullptr && window_->frame().id() != 0 && size != before)
        gui->request_resize(&host_, size.width, size.height);
    return true;
}

bool ClapEditor::getSize(std::uint32_t* width, std::uint32_t* height) {
    return window_ && writeSize(window_->frame().size(), width, height);
}

bool ClapEditor::constrain(std::uint32_t* width, std::uint32_t* height) {
    return window_ &&
           writeSize(window_->frame().allowed({static_cast<int>(*width), static_cast<int>(*height)}), width, height);
}

bool ClapEditor::resize(std::uint32_t width, std::uint32_t height) {
    if (window_)
        window_->frame().resize({static_cast<int>(width), static_cast<int>(height)});
    return window_.has_value();
}

bool ClapEditor::setParent(const clap_window* parent) {
    if (!window_ || window_->frame().id() != 0)
        return false;
    window_->frame().open(parent->x11, false);
    return window_->frame().id() != 0;
}

template <bool Visible>
bool ClapEditor::setVisible() {
    if (window_)
        window_->frame().setVisible(Visible);
    return window_.has_value();
}

void ClapEditor::tick(clap_id /*timer*/) {
    if (window_)
        window_->idle();
}

constinit const clap_plugin_gui ClapEditor::functions{.is_api_supported = supportsApi,
                                                      .get_preferred_api = getPreferredApi,
                                                      .create = entry<&ClapEditor::create>,
                                                      .destroy = entry<&ClapEditor::destroy>,
                                                      .set_scale = entry<&ClapEditor::setScale>,
                                                      .get_size = entry<&ClapEditor::getSize>,
                                                      .can_resize = always<true>,
                                                      .get_resize_hints = getResizeHints,
                                                      .adjust_size = entry<&ClapEditor::constrain>,
                                                      .set_size = entry<&ClapEditor::resize>,
                                                      .set_parent = entry<&ClapEditor::setParent>,
                                                      .set_transient = always<false>,
                                                      .suggest_title = nothing,
                                                      .show = entry<&ClapEditor::setVisible<true>>,
                                                      .hide = entry<&ClapEditor::setVisible<false>>};

constinit const clap_plugin_timer_support ClapEditor::timerFunctions{entry<&ClapEditor::tick>};

} // namespace spectrail::plugin::clap
