// The functions of Devices.h that choose among the drivers.

#include "app/audio/live/drivers/Driver.h"
#include "engine/base/Error.h"

#include <exception>
#include <memory>
#include <string>
#include <vector>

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
