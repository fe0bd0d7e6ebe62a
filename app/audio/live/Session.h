#pragma once

#include "app/audio/live/Devices.h"
#include "app/audio/live/SignalPath.h"

namespace spectrail {

struct Notice {
    enum class Level { Information, Warning, Failure };
    Level level = Level::Information;
    std::string text;
};

struct SessionStatus {
    enum class State { Opening, Running, Down };
    State state = State::Opening;
    std::string problem; ///< why it is down
    std::string refusal; ///< why the latest scene is not the one that plays, if it is not
    StreamInfo stream;
    EngineStatus engine;
    double load = 0; ///< of the tails or of the callback, whichever is nearer its limit
};

/// Live playing, for the window and the command line alike. Its own thread opens and watches the device and is the
/// engine's control thread, so no call here waits for a driver or for a huge voice to be built.
/// Any thread but the callback may call.
class Session {
public:
    struct Options {
        bool scope = false;
        /// Whether to fall back from a device that fails, and to try again for as long as there is none.
        bool persistent = false;
        /// Runs before each start of the stream, when its rate is known. It may throw Error.
        std::function<void(const StreamInfo&)> beforeStart = {};
        std::function<std::unique_ptr<DeviceStream>(const DeviceSettings&)> openStream = openDeviceStream;
    };

    Session(Compute& compute, Options options);
    ~Session();

    Patchbay& bay() { return bay_; }

    /// Of several calls in quick succession, only the last takes effect.
    void load(Scene scene);
    void open(const DeviceSettings& settings);

    /// With `matchLevels`, the trims are those that make both decks equally loud.
    void setBlend(const Blend& blend, bool matchLevels);

    SessionStatus status() const;
    std::vector<Notice> takeNotices();

    /// Null until a device has opened. It is replaced when the sample rate changes.
    std::shared_ptr<SignalPath> path() const;

private:
    void supervise();
    void step(std::optional<DeviceSettings> settings, bool sceneChanged);
    void connect();
    void reopen(int attempts);
    void startStream(const DeviceSettings& settings);
    void closeStream();
    void goDown(const std::string& problem);
    void loadScene();
    void watchEngine();
    void applyBlend();
    void tell(Notice::Level level, std::string text);

    Compute& compute_;
    const Options options_;
    Patchbay bay_;

    // The supervising thread's.
    std::optional<DeviceSettings> settings_;
    std::optional<Scene> scene_;
    std::unique_ptr<DeviceStream> stream_;
    std::chrono::steady_clock::time_point nextAttempt_;
    std::optional<DeviceSettings> awaited_; ///< the devices that were lost, by name
    bool mayFallBack_ = true;
    std::string toldFailure_;

    mutable std::mutex mutex_;
    std::condition_variable changed_;
    std::optional<DeviceSettings> wantedSettings_;
    std::optional<Scene> wantedScene_;
    Blend blend_;
    bool matchLevels_ = false;
    std::shared_ptr<SignalPath> path_;
    SessionStatus status_;
    std::vector<Notice> notices_;
    bool stopping_ = false;
    std::jthread thread_;
};

/// Names the voices that the machine cannot keep up with, and what would help.
std::string overloadAdvice(const EngineStatus& status);

} // namespace spectrail
