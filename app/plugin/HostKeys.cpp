#include "app/plugin/HostKeys.h"

#include <algorithm>
#include <utility>

namespace spectrail::plugin {

void HostKeys::restart(double sampleRate) {
    sampleRate_ = sampleRate > 0 ? sampleRate : 1;
    former_ = {};
    pendingCount_ = 0;
}

void HostKeys::add(const Event& event) {
    if (pendingCount_ == pending_.size()) { // the events that are dropped may have ended notes
        pending_[0] = {.control = Control::AllKeysUp, .value = 1};
        pendingCount_ = 1;
    }
    pending_[pendingCount_++] = event;
}

void HostKeys::follow(const Transport& transport) {
    if ((former_.rolls && !transport.rolls) || hasJumpedTo(transport))
        add({.control = Control::Controller, .number = controller::resetAll});
    former_ = transport;
    elapsedSeconds_ = 0;
}

std::span<const Event> HostKeys::take() {
    return std::span(pending_).first(std::exchange(pendingCount_, 0));
}

/// A song may stand still, or run faster than the clock under varispeed or a changing tempo. It has jumped only if it
/// has gone back, or much further than the elapsed time explains.
bool HostKeys::hasJumpedTo(const Transport& transport) const {
    constexpr double fastestSpeed = 2;
    constexpr double roundingSeconds = 0.02;
    double movedSeconds = 0;
    if (transport.seconds && former_.seconds)
        movedSeconds = *transport.seconds - *former_.seconds;
    else if (transport.beat && former_.beat)
        movedSeconds = (*transport.beat - *former_.beat) * 60 / std::max({transport.tempoBpm, former_.tempoBpm, 1.0});
    return movedSeconds < -roundingSeconds || movedSeconds > fastestSpeed * elapsedSeconds_ + roundingSeconds;
}

} // namespace spectrail::plugin
