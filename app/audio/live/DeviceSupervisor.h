#pragma once

#include "app/audio/live/Devices.h"

#include <chrono>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>

namespace spectrail {

/// Keeps the right devices open: it finds stand-ins at launch, notices a loss, and waits for what was lost.
/// One thread uses it, and the client is called on that thread.
class DeviceSupervisor {
public:
    class Client {
    public:
        virtual ~Client() = default;

        /// Returns the callback for a stream that is about to start. It may throw Error.
        virtual DeviceStream::Callback prepareStream(const StreamInfo& stream) = 0;
        /// The stream has started, or runs on with another buffer size or device.
        virtual void streamRuns(const StreamInfo& stream) = 0;
        /// Returns once the sound has faded.
        virtual void streamWillClose(const StreamInfo& stream) = 0;
        virtual void streamIsDown(const std::string& problem) = 0;
        /// What plays or listens from now on may be a loudspeaker beside a microphone.
        virtual void routeIsUnsafe() = 0;
        virtual void deviceListChanged() = 0;
        virtual void warn(const std::string& text) = 0;
    };

    struct Options {
        bool persistent = false; ///< see Session::Options
        std::function<std::unique_ptr<DeviceStream>(const DeviceSettings&)> openStream;
        std::function<void()> wake; ///< any thread calls it when `poll` has something to do
        DeviceStream::MidiReceiver onMidi;
        DeviceLister listDevices;
    };

    DeviceSupervisor(Client& client, Options options) : client_(client), options_(std::move(options)) {}

    void open(const DeviceSettings& wish);
    void close();
    bool isRunning() const { return stream_ != nullptr; }

    /// Several times a second, and after a wake.
    void poll();

private:
    bool devicesArePresent(const DeviceSettings& settings, const std::string& apiInUse) const;
    void connect();
    void reconnect();
    void start(const DeviceSettings& settings);
    void followStream();
    void tellOfMove(const StreamInfo& now);
    void goDown(const std::string& problem);

    Client& client_;
    const Options options_;
    std::unique_ptr<DeviceStream> stream_;
    StreamInfo latest_; ///< of the stream, or of the one that was lost
    std::optional<DeviceSettings> wish_;
    DeviceSettings inForce_; ///< the wish, or what stands in for it
    bool lost_ = false;      ///< it waits for the devices in force
    bool mayFallBack_ = true;
    bool wishWasPresent_ = true;
    bool outputWasPresent_ = true; ///< the wish's
    std::chrono::steady_clock::time_point nextAttempt_;
};

} // namespace spectrail
