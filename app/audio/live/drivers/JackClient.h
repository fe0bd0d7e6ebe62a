#pragma once

#include "app/audio/live/Devices.h"

#include <atomic>
#include <chrono>
#include <string>
#include <vector>

#include <jack/jack.h>

namespace spectrail::drivers {

/// A client of the JACK server, and what it sees there. A device is another client's audio ports; ports that monitor
/// an output are a device of their own. One thread uses it.
class JackClient {
public:
    struct Port {
        std::string name;
        std::string owner;
        bool isPhysical = false;
        bool isCapture = false;
        bool isMonitor = false;
    };

    /// Throws Error. It never starts a server.
    JackClient();
    JackClient(const JackClient&) = delete;
    JackClient& operator=(const JackClient&) = delete;
    ~JackClient();

    jack_client_t* handle() const { return handle_; }

    /// Those of other clients that can be our input or our output, in the server's order.
    std::vector<Port> ports(const char* type, Direction direction) const;
    std::vector<std::string> portsOf(const DeviceInfo& device, Direction direction) const;
    std::vector<DeviceInfo> devices() const;

    /// Any thread.
    bool serverHasQuit() const { return quitAt_.load() != Time{}; }

    /// After the server has quit, libjack is still notified of each client that leaves with it. To close ours before
    /// that has ended would stop libjack's thread inside a lock.
    bool isAtRestAfterQuit() const;

private:
    using Time = std::chrono::steady_clock::time_point;

    jack_client_t* handle_ = nullptr;
    std::atomic<Time> quitAt_ = Time{};
};

} // namespace spectrail::drivers
