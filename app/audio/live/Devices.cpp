#include "app/audio/live/Devices.h"

#include "app/audio/live/RtAudioLink.h"

namespace spectrail {

std::vector<std::string> audioApis() {
    return {"jack", "pulse", "alsa"};
}

std::vector<DeviceInfo> listDevices(const std::string& api) {
    const std::scoped_lock lock(rtaudio::deviceListMutex);
    try {
        const auto devices = rtaudio::probeDevices(*rtaudio::connectTo(api));
        return {devices.begin(), devices.end()};
    } catch (const std::exception&) {
        return {}; // a server that quits while it is asked has no devices
    }
}

} // namespace spectrail
