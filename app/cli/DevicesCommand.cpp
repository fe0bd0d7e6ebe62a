#include "app/cli/Options.h"
#include "app/cli/Terminal.h"

#include <QJsonArray>
#include <QJsonObject>

namespace spectrail::cli {

int listAudioDevices(const Options& options) {
    QJsonArray json;
    std::vector<std::vector<std::string>> table{{"API", "NAME", "INPUTS", "OUTPUTS", "RATE"}};
    for (const std::string& api : audioApis())
        for (const DeviceInfo& device : listDevices(api)) {
            table.push_back({api, device.name, std::to_string(device.inputs), std::to_string(device.outputs),
                             std::to_string(device.preferredRate)});
            json.append(QJsonObject{{"api", QString::fromStdString(api)},
                                    {"name", QString::fromStdString(device.name)},
                                    {"inputs", device.inputs},
                                    {"outputs", device.outputs},
                                    {"rate", device.preferredRate}});
        }
    if (json.isEmpty())
        say("note", "There is no audio device: neither JACK nor Pulse is running, and ALSA has no sound card.");
    if (options.json)
        printJson(QJsonDocument(json));
    else
        printTable(table);
    return 0;
}

} // namespace spectrail::cli
