#pragma once

// Audio devices, whatever the audio system. A program that calls audioApis, listDevices or openDeviceStream
// must link spectrail-drivers, where each system has a file.

#include "engine/base/Buffers.h"

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

namespace spectrail {

enum class Direction { Input, Output };

struct DeviceInfo {
    std::string name; ///< what it calls itself, as several may
    int inputs = 0;
    int outputs = 0;
    bool defaultInput = false;
    bool defaultOutput = false;
    int preferredRate = 0;
    std::vector<int> rates;
    std::string id = {};    ///< the same after a restart or a replug: this is what to store
    std::string label = {}; ///< for people; no two in a list are the same
    std::string port = {};  ///< the socket in use, such as "Headphones", where that is known
    bool isMonitor = false; ///< an input that gives what an output plays

    int channels(Direction direction) const { return direction == Direction::Input ? inputs : outputs; }
    bool operator==(const DeviceInfo&) const = default;
};

/// "jack", "pulse" and "alsa", in the order in which they are tried. Where JACK is only PipeWire's, "pulse" comes
/// first, since it follows the desktop's default.
std::vector<std::string> audioApis();

/// Empty if that server is not running. It can take a second.
std::vector<DeviceInfo> listDevices(const std::string& api);

using DeviceLister = std::function<std::vector<DeviceInfo>(const std::string& api)>;

/// The device with that id, label or name, or null. Of several with one name, the default is taken, and a monitor last.
/// An empty `wanted` gives the default, which is never a monitor.
const DeviceInfo* findDevice(const std::vector<DeviceInfo>& devices, const std::string& wanted, Direction direction);

/// What the user asks for. The devices are as for findDevice. An empty api and a rate of 0 leave the choice open.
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
    std::string output; ///< its label
    std::string input;  ///< empty without input
    int sampleRate = 0;
    int bufferFrames = 0;
    int burstFrames = 0; ///< the most that the device may ask for without a pause
    std::string outputId = {};
    std::string inputId = {};
    std::string outputPort = {};

    bool operator==(const StreamInfo&) const = default;
};

/// One open stream. Not for the audio thread.
class DeviceStream {
public:
    /// Runs on the audio thread. The input is empty if there is none; `xrun` tells of a dropout before this block.
    using Callback = std::function<void(ConstStereoView input, StereoView output, bool xrun)>;
    /// Runs on the audio thread too, with one whole message.
    using MidiReceiver = std::function<void(std::span<const std::uint8_t>)>;

    virtual ~DeviceStream() = default;

    virtual const StreamInfo& info() const = 0;

    /// Throws Error.
    virtual void start(Callback callback) = 0;

    /// True once it must be opened anew: the server has quit, or a device has gone. Call it several times a second.
    virtual bool hasDied() = 0;

    /// Brings `info` up to date, since a running stream can get another buffer size, or follow the default to another
    /// device. Returns whether the list of devices may have changed.
    virtual bool refresh() { return false; }

    /// Before `start`. Any thread may call `listener`, which must not wait, when `hasDied` or `refresh` has news.
    virtual void setListener(const std::function<void()>& /*listener*/) {}

    /// Before `start`, for a system that carries MIDI with the audio. It listens to every program, and if asked to the
    /// hardware too.
    virtual void setMidiReceiver(const MidiReceiver& /*receiver*/, bool /*withHardware*/) {}
};

/// Opens a stream without starting it. Throws an Error that says what was tried.
std::unique_ptr<DeviceStream> openDeviceStream(const DeviceSettings& settings);

} // namespace spectrail
