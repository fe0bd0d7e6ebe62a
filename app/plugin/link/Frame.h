#pragma once

#include <cstdint>
#include <string>

struct xcb_connection_t;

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

    /// Makes the window. With no parent it is one of its own, and hidden.
    void open(std::uint32_t parent, bool followsParent);

    /// What the desktop asks of programs through Xft.dpi, or 1.
    double desktopScale() const;
    /// As much of `size` as the screen shows.
    PixelSize withinScreen(PixelSize size) const;

    std::uint32_t id() const { return window_; }
    PixelSize size() const { return size_; }
    /// The nearest size that it can have.
    PixelSize allowed(PixelSize size) const;
    /// The window manager has closed it, or there is no display.
    bool isLost() const;

    void resize(PixelSize size);
    void setLeastSize(PixelSize least);
    void setVisible(bool visible);
    void showMessage(std::string lines);

    /// Follows changes of size and redraws. Returns whether the message was clicked.
    bool handleEvents();

private:
    void tellSizes();
    void fit(std::uint32_t window);
    void drawMessage();

    xcb_connection_t* connection_;
    std::uint32_t parent_ = 0;
    std::uint32_t window_ = 0;
    std::uint32_t editor_ = 0;
    PixelSize size_;
    PixelSize least_;
    std::string message_;
};

} // namespace spectrail::plugin
