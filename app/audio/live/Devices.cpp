#include "app/audio/live/Devices.h"

#include "app/audio/live/drivers/Driver.h"
#include "engine/base/Error.h"
#include "engine/model/ParameterText.h"

#include <algorithm>
#include <array>
#include <exception>
#include <tuple>

namespace spectrail {

std::vector<std::string> audioApis() {
    if (drivers::jackIsPipeWire())
        return {"pulse", "jack", "alsa"};
    return {"jack", "pulse", "alsa"};
}

std::vector<DeviceInfo> listDevices(const std::string& api) {
    try {
        if (api == "jack")
            return drivers::listJackDevices();
        return api == "pulse" ? drivers::listPulseDevices() : drivers::listRtAudioDevices(api);
    } catch (const std::exception&) {
        return {};
    }
}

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

std::unique_ptr<DeviceStream> openDeviceStream(const DeviceSettings& settings) {
    std::string reasons;
    for (const std::string& api : settings.api.empty() ? audioApis() : std::vector{settings.api}) {
        try {
            if (api == "jack")
                return drivers::openJackStream(settings);
            return api == "pulse" ? drivers::openPulseStream(settings) : drivers::openRtAudioStream(api, settings);
        } catch (const std::exception& error) {
            const std::string reason = error.what();
            reasons.append(" ").append(api).append(": ").append(reason).append(reason.ends_with('.') ? "" : ".");
            // A running Pulse has no microphone. ALSA would reach the same server, and be given a monitor for one.
            if (api == "pulse" && settings.wantsInput && settings.input.empty() && settings.output.empty() &&
                !listDevices(api).empty())
                break;
        }
    }
    throw Error("No audio device could be opened." + reasons);
}

} // namespace spectrail
