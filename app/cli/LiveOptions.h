#pragma once

#include "app/audio/live/Devices.h"
#include "app/system/Files.h"

#include <optional>
#include <string>

namespace spectrail::cli {

struct LiveOptions {
    DeviceSettings devices;
    std::string device; ///< for whichever directions it has
    std::string input = "device";
    int inputChannel = 1;
    std::optional<double> seconds;
    Path record;
    std::string presetB;
    std::optional<double> switchSeconds;
    bool monitor = false;
};

} // namespace spectrail::cli
