#pragma once

#include "app/audio/live/DeviceSupervisor.h"
#include "app/audio/live/SessionStatus.h"
#include "app/audio/live/SignalPath.h"
#include "engine/base/Wakeup.h"

#include <cstdint>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <thread>
#include <vector>

namespace spectrail {

/// Live playing, for the window and the command line alike. Its own thread opens and watches the device and is the
/// engine's control thread, so no call here waits for a driver or for a huge voice to be built.
/// Any thread but the callback may call.
class Session : private DeviceSupervisor::Client {
public:
    struct Options {
        bool scope = false;
        /// Whether to fall back from a device that fails, and to try again for as long as there is none.
        bool persistent = false;
        /// Runs before each start of the stream, when its rate is known. It may throw Error.
        std::function<void(const StreamInfo&)> beforeStart = {};
        std::function<std::unique_ptr<DeviceStream>(const DeviceSettings&)> openStream = openDeviceStream;
        /// Tells a sleeping window that there is something new to show: the status, a notice, a finished take, the
        /// list of devices, or sound after silence. Any thread but the callback calls it, until the session has gone.
        std::function<void()> onChange = {};
        /// Gets the MIDI that comes with the audio: see MidiInput::streamReceiver.
        DeviceStream::MidiReceiver onMidi = {};
        DeviceLister listDevices = spectrail::listDevices;
    };

    Session(Compute& compute, Options options);
    ~Session() override;

    Patchbay& bay() { return bay_; }

    /// Of several calls in quick succession, only the last takes effect.
    void load(Scene scene);
    void open(const DeviceSettings& settings);

    /// Straight to the engine, without waiting for a scene that is being built. It is lost until a device has opened.
    void send(const Event& event);

    /// With `matchLevels`, the trims are those that make both decks equally loud.
    void setBlend(const Blend& blend, bool matchLevels);

    SessionStatus status() const;
    std::vector<Notice> takeNotices();

    /// Null until a device has opened. It is replaced when the sample rate changes.
    std::shared_ptr<SignalPath> path() const;

    /// As the engine's, and none is lost when the sample rate changes.
    std::vector<TakenSound> takeHeldSounds();
    void awaitHeldSounds(const Scene& scene) const;

private:
    void run(const std::stop_token& stop);
    void step();
    void loadScene();
    void watchEngine();
    void applyBlend();

    DeviceStream::Callback prepareStream(const StreamInfo& info) override;
    void streamRuns(const StreamInfo& info) override;
    void streamWillClose(const StreamInfo& info) override;
    void streamIsDown(const std::string& problem) override;
    void routeIsUnsafe() override;
    void deviceListChanged() override;
    void warn(const std::string& text) override;

    Compute& compute_;
    const Options options_;
    Patchbay bay_;
    Wakeup wakeup_;

    // The thread's.
    DeviceSupervisor devices_;
    std::optional<Scene> scene_;
    bool sceneIsNew_ = false;
    bool hasNews_ = false;
    std::string toldFailure_;
    std::int64_t toldDropouts_ = 0;

    mutable std::mutex mutex_;
    std::optional<DeviceSettings> wantedSettings_;
    std::optional<Scene> wantedScene_;
    Blend blend_;
    bool matchLevels_ = false;
    std::shared_ptr<SignalPath> path_;
    SessionStatus status_;
    std::vector<Notice> notices_;
    std::vector<TakenSound> taken_; ///< by an engine that has gone
    std::jthread thread_;
};

} // namespace spectrail
