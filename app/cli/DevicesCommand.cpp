#include "app/cli/Options.h"
#include "app/cli/Terminal.h"

#include <string>
#include <vector>

#include <nlohmann/json.hpp>

namespace spectrail::cli {

int listAudioDevices(const Options& options) {
    Json json = Json::array();
    std::vector<std::vector<std::string>> table{{"API", "NAME", "INPUTS", "OUTPUTS", "RATE", "ID", "NOTE"}};
    for (const std::string& api : audioApis())
        for (const DeviceInfo& device : listDevices(api)) {
            const bool isDefault = device.defaultInput || device.defaultOutput;
            table.push_back({api, device.label, std::to_string(device.inputs), std::to_string(device.outputs),
                             std::to_string(device.preferredRate), device.id,
                             isDefault ? "default" : (device.isMonitor ? "monitor" : "")});
            json.push_back({{"api", api},
                            {"name", device.name},
                            {"inputs", device.inputs},
                            {"outputs", device.outputs},
                            {"rate", device.preferredRate},
                            {"id", device.id},
                            {"label", device.label},
                            {"monitor", device.isMonitor},
                            {"default", isDefault}});
        }
    if (json.empty())
        say("note", "There is no audio device: neither JACK nor Pulse is running, and ALSA has no sound card.");
    if (options.json)
        printJson(json);
    else
        printTable(table);
    return 0;
}

} // namespace spectrail::cli
