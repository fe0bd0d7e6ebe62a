#include "engine/motion/HeldKeys.h"

namespace spectrail {

void HeldKeys::play(const Event& event) {
    if (event.channel >= Keyboard::channelCount)
        return;
    Channel& channel = channels_[event.channel];
    if (event.control == Control::Key && event.value >= 0 && event.value < Keyboard::keyCount) {
        channel.velocities[static_cast<std::size_t>(event.value)] = event.velocity;
        if (event.velocity > 0)
            latestNote_ = event.value;
    } else if (event.control == Control::Sustain) {
        channel.pedal = event.value;
    } else if (event.control == Control::Bend) {
        channel.wheel = event.value;
    } else if (event.control == Control::AllKeysUp) {
        channel.velocities = {};
    } else if (event.resetsChannel()) {
        channel.pedal = channel.wheel = 0;
    }
}

} // namespace spectrail
