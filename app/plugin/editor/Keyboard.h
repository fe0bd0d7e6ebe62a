#pragma once

#include <QAbstractNativeEventFilter>
#include <QByteArray>
#include <QEvent>
#include <QKeyEvent>
#include <QObject>
#include <QWindow>

#include <array>
#include <cstdint>
#include <set>

namespace spectrail::plugin {

/// Shares the keyboard with the host. A click gives it to the editor, and keys that this has no use for go on to the
/// host's window, unless text is being typed.
class Keyboard : public QObject, public QAbstractNativeEventFilter {
public:
    /// `window` lies within the X11 window `frame`.
    Keyboard(QWindow& window, std::uint32_t frame);

private:
    bool eventFilter(QObject* watched, QEvent* event) override;
    bool nativeEventFilter(const QByteArray& type, void* message, qintptr* result) override;
    void grabFocus() const;
    bool press(QKeyEvent& key);
    void passOn(const QKeyEvent& key) const;

    QWindow& window_;
    std::uint32_t frame_;
    std::set<quint32> passedOn_; ///< the keys whose press was sent to the host
    /// By key code: whether the host forwarded its last press.
    std::array<bool, 256> forwarded_{};
};

} // namespace spectrail::plugin
