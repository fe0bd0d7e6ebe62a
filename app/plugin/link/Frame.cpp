#include "app/plugin/link/Frame.h"

#include "app/plugin/link/Xcb.h"

#include <algorithm>
#include <array>
#include <sstream>
#include <utility>

#include <xcb/xcbext.h>

namespace spectrail::plugin {
namespace {

constexpr std::uint32_t frameColor = 0xFF0D0F13;
constexpr std::uint32_t messageColor = 0xFFE6E9F0;
constexpr std::uint32_t frameEvents = XCB_EVENT_MASK_EXPOSURE | XCB_EVENT_MASK_BUTTON_PRESS |
                                      XCB_EVENT_MASK_STRUCTURE_NOTIFY | XCB_EVENT_MASK_SUBSTRUCTURE_NOTIFY;

} // namespace

Frame::Frame() : connection_(xcb_connect(nullptr, nullptr)) {}

void Frame::open(std::uint32_t parent, bool followsParent) {
    if (isLost())
        return;
    parent_ = parent;
    const xcb_screen_t& screen = screenOf(connection_);
    embedInfo_ = atomNamed(connection_, "_XEMBED_INFO");
    window_ = xcb_generate_id(connection_);
    const std::array<std::uint32_t, 2> attributes{frameColor, frameEvents};
    xcb_create_window(connection_, XCB_COPY_FROM_PARENT, window_, parent != 0 ? parent : screen.root, 0, 0, size_.width,
                      size_.height, 0, XCB_WINDOW_CLASS_INPUT_OUTPUT, XCB_COPY_FROM_PARENT,
                      XCB_CW_BACK_PIXEL | XCB_CW_EVENT_MASK, attributes.data());
    constexpr std::string_view title = "Spectrail";
    xcb_change_property(connection_, XCB_PROP_MODE_REPLACE, window_, XCB_ATOM_WM_NAME, XCB_ATOM_STRING, 8, title.size(),
                        title.data());
    if (const std::uint32_t events = XCB_EVENT_MASK_STRUCTURE_NOTIFY; parent != 0 && followsParent)
        xcb_change_window_attributes(connection_, parent, XCB_CW_EVENT_MASK, &events);
    notifyOfSizes();
    setVisible(parent != 0);
    drops_.emplace(connection_, window_);
    // The host asks for the window on a connection of its own, so the server must have made it by now.
    owned(xcb_get_input_focus_reply(connection_, xcb_get_input_focus(connection_), nullptr));
}

Frame::~Frame() {
    xcb_disconnect(connection_);
}

double Frame::desktopScale() const {
    if (isLost())
        return 1;
    constexpr std::uint32_t mostWords = 1 << 16;
    const auto reply =
        readProperty(connection_, screenOf(connection_).root, XCB_ATOM_RESOURCE_MANAGER, XCB_ATOM_STRING, mostWords);
    if (!reply)
        return 1;
    std::istringstream resources(std::string(static_cast<const char*>(xcb_get_property_value(reply.get())),
                                             xcb_get_property_value_length(reply.get())));
    int dotsPerInch = 96;
    for (std::string word; resources >> word;)
        if (word == "Xft.dpi:")
            resources >> dotsPerInch;
    return dotsPerInch / 96.0;
}

PixelSize Frame::withinScreen(PixelSize size) const {
    constexpr int hostsBars = 100;
    if (isLost())
        return size;
    const xcb_screen_t& screen = screenOf(connection_);
    return {std::min<int>(size.width, screen.width_in_pixels),
            std::min(size.height, screen.height_in_pixels - hostsBars)};
}

bool Frame::isLost() const {
    return xcb_connection_has_error(connection_) != 0;
}

PixelSize Frame::allowed(PixelSize size) const {
    return {std::max(size.width, least_.width), std::max(size.height, least_.height)};
}

void Frame::resize(PixelSize size) {
    size_ = allowed(size);
    fit(window_);
}

void Frame::setLeastSize(PixelSize least) {
    least_ = least;
    if (window_ != 0)
        notifyOfSizes();
}

/// LV2 hosts read them from WM_NORMAL_HINTS, which ICCCM 4.1.2.3 lays out.
void Frame::notifyOfSizes() {
    constexpr int hasSize = 1 << 3;
    constexpr int hasLeastSize = 1 << 4;
    const std::array<std::int32_t, 18> hints{hasSize | hasLeastSize, 0, 0, size_.width, size_.height, least_.width,
                                             least_.height};
    xcb_change_property(connection_, XCB_PROP_MODE_REPLACE, window_, XCB_ATOM_WM_NORMAL_HINTS, XCB_ATOM_WM_SIZE_HINTS,
                        32, hints.size(), hints.data());
}

void Frame::setVisible(bool visible) {
    // By the XEmbed protocol, a host maps the frame as this property says.
    const std::array<std::uint32_t, 2> versionAndFlags{0, visible ? 1U : 0U};
    xcb_change_property(connection_, XCB_PROP_MODE_REPLACE, window_, embedInfo_, embedInfo_, 32, versionAndFlags.size(),
                        versionAndFlags.data());
    (visible ? xcb_map_window : xcb_unmap_window)(connection_, window_);
    xcb_flush(connection_);
}

void Frame::showMessage(std::string lines) {
    message_ = std::move(lines);
    xcb_clear_area(connection_, 1, window_, 0, 0, 0, 0);
}

bool Frame::handleEvents() {
    bool clicked = false;
    while (const auto event = owned(xcb_poll_for_event(connection_))) {
        const int type = event->response_type & ~sentEventBit;
        if (type == XCB_KEY_PRESS || type == XCB_KEY_RELEASE) {
            passKey(reinterpret_cast<xcb_key_press_event_t&>(*event));
        } else if (type == XCB_CLIENT_MESSAGE && drops_) {
            drops_->pass(reinterpret_cast<xcb_client_message_event_t&>(*event), editor_);
        } else if (event->response_type == XCB_DESTROY_NOTIFY) {
            if (reinterpret_cast<xcb_destroy_notify_event_t&>(*event).window == editor_)
                adoptEditor(0);
        } else if (event->response_type == XCB_EXPOSE) {
            drawMessage();
        } else if (event->response_type == XCB_BUTTON_PRESS) {
            clicked = !message_.empty();
        } else if (event->response_type == XCB_MAP_NOTIFY) {
            if (const auto& mapped = reinterpret_cast<xcb_map_notify_event_t&>(*event);
                mapped.event == window_ && mapped.window != window_)
                adoptEditor(mapped.window);
        } else if (event->response_type == XCB_CONFIGURE_NOTIFY) {
            const auto& changed = reinterpret_cast<xcb_configure_notify_event_t&>(*event);
            const PixelSize size{changed.width, changed.height};
            if (changed.window == parent_)
                resize(size);
            else if (changed.window == window_)
                size_ = size;
            if (changed.window == window_ || (changed.window == editor_ && size != size_))
                fit(editor_);
        }
    }
    followVisibility();
    xcb_flush(connection_);
    return clicked;
}

/// With no editor the frame asks for no keys, so that they still reach the host.
void Frame::adoptEditor(std::uint32_t window) {
    editor_ = window;
    const std::uint32_t events =
        frameEvents | (window != 0 ? XCB_EVENT_MASK_KEY_PRESS | XCB_EVENT_MASK_KEY_RELEASE : 0);
    xcb_change_window_attributes(connection_, window_, XCB_CW_EVENT_MASK, &events);
    fit(editor_);
    if (editor_ != 0 && !isViewable_)
        xcb_unmap_window(connection_, editor_);
}

/// X11 does not notify a window when an ancestor is hidden, so the frame polls without blocking. The editor stops
/// drawing when its own window is unmapped.
void Frame::followVisibility() {
    if (window_ == 0)
        return;
    void* answer = nullptr;
    if (visibilityRequest_ && xcb_poll_for_reply(connection_, *visibilityRequest_, &answer, nullptr) == 0)
        return;
    visibilityRequest_ = xcb_get_window_attributes_unchecked(connection_, window_).sequence;
    const auto attributes = owned(static_cast<xcb_get_window_attributes_reply_t*>(answer));
    if (!attributes || (attributes->map_state == XCB_MAP_STATE_VIEWABLE) == isViewable_)
        return;
    isViewable_ = !isViewable_;
    if (editor_ != 0)
        (isViewable_ ? xcb_map_window : xcb_unmap_window)(connection_, editor_);
}

/// Qt accepts keys only in a window that it believes to have the focus. The real focus stays with the host.
void Frame::passKey(xcb_key_press_event_t key) {
    if (editor_ == 0)
        return;
    key.response_type &= ~sentEventBit;
    key.event = editor_;
    key.child = XCB_WINDOW_NONE;
    if (key.response_type == XCB_KEY_PRESS)
        sendEvent(connection_, editor_,
                  xcb_focus_in_event_t{
                      .response_type = XCB_FOCUS_IN, .detail = XCB_NOTIFY_DETAIL_NONLINEAR, .event = editor_});
    sendEvent(connection_, editor_, key);
}

void Frame::fit(std::uint32_t window) {
    const std::array<std::int32_t, 2> sides{size_.width, size_.height};
    if (window != 0)
        xcb_configure_window(connection_, window, XCB_CONFIG_WINDOW_WIDTH | XCB_CONFIG_WINDOW_HEIGHT, sides.data());
}

void Frame::drawMessage() {
    const xcb_gcontext_t pen = xcb_generate_id(connection_);
    const std::array<std::uint32_t, 2> colors{messageColor, frameColor};
    xcb_create_gc(connection_, pen, window_, XCB_GC_FOREGROUND | XCB_GC_BACKGROUND, colors.data());
    std::istringstream lines(message_);
    std::int16_t y = 40;
    for (std::string line; std::getline(lines, line); y += 20)
        xcb_image_text_8(connection_, std::min<std::size_t>(line.size(), 255), window_, pen, 30, y, line.data());
    xcb_free_gc(connection_, pen);
}

} // namespace spectrail::plugin
