#include "app/plugin/editor/Keyboard.h"

#include "app/plugin/link/Xcb.h"

#include <QCoreApplication>
#include <QGuiApplication>
#include <QInputMethodQueryEvent>

namespace spectrail::plugin {
namespace {

xcb_connection_t* display() {
    return qGuiApp->nativeInterface<QNativeInterface::QX11Application>()->connection();
}

bool isTyping() {
    QInputMethodQueryEvent query(Qt::ImEnabled);
    if (QObject* focused = QGuiApplication::focusObject())
        QCoreApplication::sendEvent(focused, &query);
    return query.value(Qt::ImEnabled).toBool();
}

/// A text field sets the property "spacePlays" while Space should go to the host's transport.
bool spacePlays() {
    const QObject* focused = QGuiApplication::focusObject();
    return focused != nullptr && focused->property("spacePlays").toBool();
}

/// The program's own window that holds `window`. A window manager marks it with WM_STATE, and puts a frame around it.
xcb_window_t topLevelOf(xcb_window_t window) {
    const xcb_atom_t mark = atomNamed(display(), "WM_STATE");
    while (mark != XCB_ATOM_NONE) {
        const auto state = readProperty(display(), window, mark, XCB_ATOM_ANY, 0);
        const auto tree = owned(xcb_query_tree_reply(display(), xcb_query_tree(display(), window), nullptr));
        if (!state || state->type != XCB_ATOM_NONE || !tree || tree->parent == tree->root)
            break;
        window = tree->parent;
    }
    return window;
}

} // namespace

Keyboard::Keyboard(QWindow& window, std::uint32_t frame) : window_(window), frame_(frame) {
    window.installEventFilter(this);
    qGuiApp->installNativeEventFilter(this);
}

bool Keyboard::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() == QEvent::KeyPress)
        return press(static_cast<QKeyEvent&>(*event));
    if (event->type() == QEvent::KeyRelease) {
        const auto& key = static_cast<QKeyEvent&>(*event);
        if (passedOn_.erase(key.nativeScanCode()) == 0)
            return false;
        passOn(key);
        return true;
    }
    if (event->type() == QEvent::MouseButtonPress || event->type() == QEvent::MouseButtonRelease)
        grabFocus();
    return false;
}

/// At each press, a window manager may give the keyboard to the host's window. Qt would then cancel the drag.
bool Keyboard::nativeEventFilter(const QByteArray& /*type*/, void* message, qintptr* /*result*/) {
    const int type = static_cast<xcb_generic_event_t*>(message)->response_type;
    if (type == XCB_FOCUS_OUT && QGuiApplication::mouseButtons() != Qt::NoButton)
        grabFocus();
    if ((type & ~sentEventBit) == XCB_KEY_PRESS)
        forwarded_[static_cast<xcb_key_press_event_t*>(message)->detail] = type != XCB_KEY_PRESS;
    return false;
}

/// Neither the window manager nor Qt gives the keyboard focus to an embedded window.
void Keyboard::grabFocus() const {
    xcb_set_input_focus(display(), XCB_INPUT_FOCUS_PARENT, window_.winId(), XCB_CURRENT_TIME);
    xcb_flush(display());
}

/// Qt has already matched the shortcuts. Space goes to the host even from a button, which Enter can press instead.
bool Keyboard::press(QKeyEvent& key) {
    if (isTyping() && !(key.key() == Qt::Key_Space && spacePlays()))
        return false;
    key.ignore();
    if (key.key() != Qt::Key_Space)
        static_cast<QObject&>(window_).event(&key);
    // A key that the host forwarded is not sent back, since that could loop for ever.
    if (!key.isAccepted() && !forwarded_[key.nativeScanCode() % forwarded_.size()]) {
        passedOn_.insert(key.nativeScanCode());
        passOn(key);
    }
    return true;
}

void Keyboard::passOn(const QKeyEvent& key) const {
    const bool down = key.type() == QEvent::KeyPress;
    const xcb_key_press_event_t event{.response_type =
                                          static_cast<std::uint8_t>(down ? XCB_KEY_PRESS : XCB_KEY_RELEASE),
                                      .detail = static_cast<xcb_keycode_t>(key.nativeScanCode()),
                                      .time = static_cast<xcb_timestamp_t>(key.timestamp()),
                                      .root = screenOf(display()).root,
                                      .event = topLevelOf(frame_),
                                      .state = static_cast<std::uint16_t>(key.nativeModifiers()),
                                      .same_screen = 1};
    sendEvent(display(), event.event, event);
    xcb_flush(display());
}

} // namespace spectrail::plugin
