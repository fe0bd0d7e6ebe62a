#include "app/ui/models/Ticker.h"

#include <QMetaObject>

#include <utility>

namespace spectrail::ui {
namespace {

constexpr int frameMs = 16;
constexpr int hiddenWakeMs = 100;
constexpr int asleepMs = 500;
constexpr double lingerSeconds = 0.25; // since sound arrives in buffers that can be longer than a frame

} // namespace

Ticker::Ticker(std::function<bool(double)> tick) : tick_(std::move(tick)) {
    connect(&timer_, &QTimer::timeout, this, &Ticker::run);
    clock_.start();
    wake();
}

void Ticker::wake() {
    if (!woken_.exchange(true) && !atFrameRate_)
        QMetaObject::invokeMethod(
            this, [this] { timer_.start(shown_ ? frameMs : hiddenWakeMs); }, Qt::QueuedConnection);
}

void Ticker::setShown(bool shown) {
    shown_ = shown;
    wake();
}

bool Ticker::isIdle() const {
    return timer_.interval() == asleepMs && !woken_;
}

void Ticker::run() {
    const double seconds = static_cast<double>(clock_.restart()) / 1000;
    woken_ = false;
    stillSeconds_ = tick_(seconds) ? 0 : stillSeconds_ + seconds;
    atFrameRate_ = shown_ && stillSeconds_ < lingerSeconds;
    // A wake during this tick may have counted on a next frame.
    const int interval = atFrameRate_ ? frameMs : (woken_ ? hiddenWakeMs : asleepMs);
    if (timer_.interval() != interval)
        timer_.start(interval);
}

} // namespace spectrail::ui
