#include "app/audio/live/Devices.h"

#include "engine/model/ParameterText.h"

#include <algorithm>
#include <array>
#include <tuple>

namespace spectrail {

const DeviceInfo* findDevice(const std::vector<DeviceInfo>& devices, const std::string& wanted, Direction direction) {
    const auto likeness = [&](const DeviceInfo& device) -> int {
        if (device.channels(direction) == 0)
            return 0;
        if (wanted.empty())
            return device.isMonitor ? 0 : 1;
        const std::string folded = foldedWord(wanted);
        const std::array matches{device.id == wanted, device.label == wanted, device.name == wanted,
                                 foldedWord(device.label) == folded, foldedWord(device.name) == folded};
        return static_cast<int>(matches.end() - std::ranges::find(matches, true));
    };
    const auto best = std::ranges::max_element(devices, {}, [&](const DeviceInfo& device) {
        return std::tuple(likeness(device), !device.isMonitor,
                          direction == Direction::Input ? device.defaultInput : device.defaultOutput);
    });
    return best != devices.end() && likeness(*best) > 0 ? &*best : nullptr;
}

} // namespace spectrail
