#pragma once

// Audio devices, by name. Nothing of RtAudio shows here.

#include "engine/base/Buffers.h"

#include <functional>
#include <memory>
#include <string>

namespace spectrail {

struct DeviceInfo {
    std::string name;
    int inputs = 0;
    int outputs = 0;
    bool defaultInput = false;
    bool defaultOutput = false;
    int preferredRate = 0;
    std::vector<int> rates;
};

/// "jack", "pulse" and "alsa", in the order in which they are tried.
std::vector<std::string> audioApis();

/// Empty if that server is not running. It can take a second.
std::vector<DeviceInfo> listDevices(const std::string& api);

/// What the user asks for. Empty names and a rate of 0 leave the choice open.
struct DeviceSettings {
    std::string api;
    std::string output;
    std::string input;
    int firstInputChannel = 0;
    int inputChannels = 2; ///< 1 feeds both sides; so does a device that has only one
    int sampleRate = 0;
    int bufferFrames = 256;
    bool wantsInput = false;

    bool operator==(const DeviceSettings&) const = default;
};

/// What the device granted.
struct StreamInfo {
    std::string api;
    std::string output;
    std::string input; ///< empty without input
    int sampleRate = 0;
    int bufferFrames = 0;
    int burstFrames = 0; ///< the most that the device may ask for without a pause
};

/// One open stream. Not for the audio thread.
class DeviceStream {
public:
    /// Runs on the audio thread. The input is empty if there is none; `xrun` tells of a dropout before this block.
    using Callback = std::function<void(ConstStereoView input, StereoView output, bool xrun)>;

    virtual ~DeviceStream() = default;

    virtual const StreamInfo& info() const = 0;

    /// Throws Error.
    virtual void start(Callback callback) = 0;

    /// True once the callbacks have stopped or run into endless errors, as they do when the server quits, the device
    /// is unplugged, or JACK changes its buffer size. Call it several times a second.
    virtual bool hasDied() = 0;
};

/// Opens a stream without starting it. Throws an Error that says what was tried.
std::unique_ptr<DeviceStream> openDeviceStream(const DeviceSettings& settings);

} // namespace spectrail
