#include "app/audio/live/drivers/JackClient.h"

#include "app/audio/live/drivers/Driver.h"
#include "engine/base/Error.h"

#include <algorithm>
#include <memory>
#include <mutex>
#include <thread>

namespace spectrail::drivers {
namespace {

constexpr std::chrono::milliseconds jackRestTime(500);

/// A list is read through a client that is open already, if there is one: another would show in patchbays, and could
/// take our name.
std::recursive_mutex jackClientsMutex;
std::vector<const JackClient*> jackClients;

std::string deviceIdOf(const JackClient::Port& port) {
    return port.isMonitor ? port.owner + ":monitor" : port.owner;
}

} // namespace

JackClient::JackClient() {
    const std::scoped_lock lock(jackClientsMutex);
    jack_set_error_function([](const char*) {}); // it prints five lines when there is no server
    jack_set_info_function([](const char*) {});
    handle_ = jack_client_open("Spectrail", JackNoStartServer, nullptr);
    if (handle_ == nullptr)
        throw Error("its server is not running");
    jack_on_shutdown(
        handle_, [](void* self) { static_cast<JackClient*>(self)->quitAt_ = std::chrono::steady_clock::now(); }, this);
    jackClients.push_back(this);
}

JackClient::~JackClient() {
    if (serverHasQuit())
        std::this_thread::sleep_until(quitAt_.load() + jackRestTime);
    const std::scoped_lock lock(jackClientsMutex);
    std::erase(jackClients, this);
    jack_client_close(handle_);
}

bool JackClient::isAtRestAfterQuit() const {
    return serverHasQuit() && std::chrono::steady_clock::now() >= quitAt_.load() + jackRestTime;
}

std::vector<JackClient::Port> JackClient::ports(const char* type, Direction direction) const {
    std::vector<Port> found;
    if (serverHasQuit())
        return found;
    const std::unique_ptr<const char*, void (*)(void*)> names(
        jack_get_ports(handle_, nullptr, type, direction == Direction::Input ? JackPortIsOutput : JackPortIsInput),
        jack_free);
    for (const char** name = names.get(); name != nullptr && *name != nullptr; ++name) {
        const jack_port_t* port = jack_port_by_name(handle_, *name);
        if (port == nullptr || jack_port_is_mine(handle_, port) != 0)
            continue;
        const std::string whole = *name;
        const std::size_t colon = whole.rfind(':'); // PipeWire's clients can have one in their names
        const std::string own = whole.substr(colon + 1);
        found.push_back({whole, whole.substr(0, colon), (jack_port_flags(port) & JackPortIsPhysical) != 0,
                         own.starts_with("capture_"), direction == Direction::Input && own.starts_with("monitor_")});
    }
    return found;
}

std::vector<std::string> JackClient::portsOf(const DeviceInfo& device, Direction direction) const {
    std::vector<std::string> names;
    for (const Port& port : ports(JACK_DEFAULT_AUDIO_TYPE, direction))
        if (deviceIdOf(port) == device.id)
            names.push_back(port.name);
    return names;
}

/// The default is the first hardware in the server's order, in which PipeWire puts the desktop's choice first.
std::vector<DeviceInfo> JackClient::devices() const {
    const auto rate = static_cast<int>(jack_get_sample_rate(handle_));
    std::vector<DeviceInfo> devices;
    for (const Direction direction : {Direction::Output, Direction::Input}) {
        const bool isInput = direction == Direction::Input;
        bool hasDefault = false;
        for (const Port& port : ports(JACK_DEFAULT_AUDIO_TYPE, direction)) {
            auto device = std::ranges::find(devices, deviceIdOf(port), &DeviceInfo::id);
            if (device == devices.end())
                device = devices.insert(device, {.name = port.owner,
                                                 .preferredRate = rate,
                                                 .rates = {rate},
                                                 .id = deviceIdOf(port),
                                                 .label = (port.isMonitor ? "Monitor of " : "") + port.owner,
                                                 .isMonitor = port.isMonitor});
            ++(isInput ? device->inputs : device->outputs);
            if (!port.isMonitor && (port.isPhysical || port.isCapture) && !hasDefault)
                (isInput ? device->defaultInput : device->defaultOutput) = hasDefault = true;
        }
    }
    return devices;
}

std::vector<DeviceInfo> listJackDevices() {
    const std::scoped_lock lock(jackClientsMutex);
    return jackClients.empty() ? JackClient().devices() : jackClients.front()->devices();
}

bool jackIsPipeWire() {
    const char* version = jack_get_version_string();
    return version != nullptr && std::string_view(version).find("PipeWire") != std::string_view::npos;
}

} // namespace spectrail::drivers
