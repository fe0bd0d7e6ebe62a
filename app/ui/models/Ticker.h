#pragma once

#include <QElapsedTimer>
#include <QObject>
#include <QTimer>

#include <atomic>
#include <functional>

namespace spectrail::ui {

/// The window's one clock. It ticks at the frame rate while the window is shown and something moves, and otherwise
/// only when it is woken, and twice a second for what cannot wake it, such as a signal to quit.
class Ticker : public QObject {
public:
    /// `tick` gets the seconds since the last one, and returns whether something moves.
    explicit Ticker(std::function<bool(double)> tick);

    /// Any thread.
    void wake();

    void setShown(bool shown);
    bool isShown() const { return shown_; }

    /// Whether it ticks only twice a second, with no wake pending.
    bool isIdle() const;

private:
    void run();

    std::function<bool(double)> tick_;
    bool shown_ = true;
    std::atomic<bool> atFrameRate_ = false;
    std::atomic<bool> woken_ = false;
    double stillSeconds_ = 0;
    QElapsedTimer clock_;
    QTimer timer_;
};

} // namespace spectrail::ui
