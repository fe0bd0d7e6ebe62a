#pragma once

#include "app/plugin/link/DropRelay.h"

#include <cstdint>
#include <optional>
#include <string>

struct xcb_connection_t;
struct xcb_key_press_event_t;

namespace spectrail::plugin {

struct PixelSize {
    int width = 0;
    int height = 0;
    bool operator==(const PixelSize&) const = default;
};

/// The X11 window that the host gets at once, and that the editor fills when it has started. While there is no
/// editor it shows a message. It is on XCB, because an error in Xlib would end the host.
class Frame {
public:
    /// Without a display it does nothing, and its id stays 0.
    Frame();
    Frame(const Frame&) = delete;
    Frame& operator=(const Frame&) = delete;
    ~Frame();

    /// Creates the window. With no parent, it is a hidden top-level window.
    void open(std::uint32_t parent, bool followsParent);

    /// Returns the desktop's scale factor from Xft.dpi, or 1.
    double desktopScale() const;
    /// As much of `size` as the screen shows.
    PixelSize withinScreen(PixelSize size) const;

    std::uint32_t id() const { return window_; }
    PixelSize size() const { return size_; }
    /// The nearest size that it can have.
    PixelSize allowed(PixelSize size) const;
    /// Returns true if the window manager has closed the frame, or there is no display.
    bool isLost() const;
    /// False while it or a window around it is hidden, as of the last `handleEvents`.
    bool isViewable() const { return isViewable_; }

    void resize(PixelSize size);
    void setLeastSize(PixelSize least);
    void setVisible(bool visible);
    void showMessage(std::string lines);

    /// Follows changes of size and visibility, redraws, and passes on the keys and files that the host forwards.
    /// Returns whether the message was clicked.
    bool handleEvents();

private:
    void notifyOfSizes();
    void adoptEditor(std::uint32_t window);
    void followVisibility();
    void passKey(xcb_key_press_event_t key);
    void fit(std::uint32_t window);
    void drawMessage();

    xcb_connection_t* connection_;
    std::uint32_t parent_ = 0;
    std::uint32_t window_ = 0;
    std::uint32_t editor_ = 0;
    PixelSize size_;
    PixelSize least_;
    std::string message_;
    bool isViewable_ = true;
    std::optional<unsigned> visibilityRequest_; ///< its sequence number, until the server has answered
    std::uint32_t embedInfo_ = 0;               ///< the atom _XEMBED_INFO
    std::optional<DropRelay> drops_;
};

} // namespace spectrail::plugin
