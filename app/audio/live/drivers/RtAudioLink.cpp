#include "app/audio/live/drivers/RtAudioLink.h"

#include "engine/base/Error.h"

#include <algorithm>
#include <map>

#include <dlfcn.h>

namespace spectrail::rtaudio {
namespace {

// RtAudio 5 throws and numbers its devices; RtAudio 6 returns codes and has ids.
#if defined(RTAUDIO_VERSION_MAJOR) && RTAUDIO_VERSION_MAJOR >= 6
std::unique_ptr<RtAudio> makeRtAudio(RtAudio::Api api) {
    return std::make_unique<RtAudio>(api, [](RtAudioErrorType, const std::string&) { ++driverComplaints; });
}
std::vector<unsigned> deviceIds(RtAudio& audio) {
    return audio.getDeviceIds();
}
template <class... Arguments>
void openWith(RtAudio& audio, Arguments... arguments) {
    if (audio.openStream(arguments...) != RTAUDIO_NO_ERROR)
        throw Error(audio.getErrorText());
}
#else
std::unique_ptr<RtAudio> makeRtAudio(RtAudio::Api api) {
    auto audio = std::make_unique<RtAudio>(api);
    audio->showWarnings(false);
    return audio;
}
std::vector<unsigned> deviceIds(RtAudio& audio) {
    std::vector<unsigned> ids(audio.getDeviceCount());
    std::generate(ids.begin(), ids.end(), [next = 0U]() mutable { return next++; });
    return ids;
}
template <class... Arguments>
void openWith(RtAudio& audio, Arguments... arguments) {
    audio.openStream(arguments..., [](RtAudioError::Type, const std::string&) { ++driverComplaints; });
}
#endif

void ignoreAlsaMessage(const char* /*file*/, int /*line*/, const char* /*function*/, int /*error*/,
                       const char* /*format*/, ...) {}

/// Probing makes ALSA print a page about cards that do not exist.
void quietenAlsa() {
    using Handler = decltype(ignoreAlsaMessage);
    if (auto* setHandler = reinterpret_cast<int (*)(Handler*)>(dlsym(RTLD_DEFAULT, "snd_lib_error_set_handler")))
        setHandler(ignoreAlsaMessage);
}

struct NumberedDevice {
    DeviceInfo info;
    unsigned number = 0; ///< it means something to one RtAudio object only
};

std::vector<NumberedDevice> numberedDevices(RtAudio& audio) {
    std::vector<NumberedDevice> devices;
    std::map<std::string, int> countsByName;
    for (const unsigned number : deviceIds(audio)) {
        const RtAudio::DeviceInfo info = audio.getDeviceInfo(number);
        if (info.inputChannels + info.outputChannels == 0)
            continue;
        const int count = ++countsByName[info.name];
        const std::string id = count == 1 ? info.name : info.name + " #" + std::to_string(count);
        devices.push_back({{info.name,
                            static_cast<int>(info.inputChannels),
                            static_cast<int>(info.outputChannels),
                            info.isDefaultInput,
                            info.isDefaultOutput,
                            static_cast<int>(info.preferredSampleRate),
                            {info.sampleRates.begin(), info.sampleRates.end()},
                            id,
                            id},
                           number});
    }
    return devices;
}

} // namespace

std::unique_ptr<RtAudio> connectTo(const std::string& api) {
    quietenAlsa();
    const RtAudio::Api code = RtAudio::getCompiledApiByName(api);
    if (code == RtAudio::UNSPECIFIED)
        throw Error("this RtAudio was built without it");
    return makeRtAudio(code);
}

std::vector<DeviceInfo> probe(RtAudio& audio) {
    std::vector<DeviceInfo> devices;
    for (const NumberedDevice& device : numberedDevices(audio))
        devices.push_back(device.info);
    return devices;
}

unsigned numberOf(RtAudio& audio, const DeviceInfo& device) {
    for (const NumberedDevice& found : numberedDevices(audio))
        if (found.info.id == device.id)
            return found.number;
    throw Error("\"" + device.label + "\" has gone");
}

int openStream(RtAudio& audio, const StreamRequest& request) {
    RtAudio::StreamParameters channels;
    channels.deviceId = request.deviceNumber;
    channels.firstChannel = request.firstChannel;
    channels.nChannels = request.channels;
    RtAudio::StreamOptions options;
    options.flags = RTAUDIO_NONINTERLEAVED;
    options.streamName = "Spectrail";
    options.numberOfBuffers = StreamRequest::periods;
    auto frames = static_cast<unsigned>(request.bufferFrames);
    const bool isInput = request.direction == Direction::Input;
    openWith(audio, isInput ? nullptr : &channels, isInput ? &channels : nullptr, RTAUDIO_FLOAT32,
             static_cast<unsigned>(request.sampleRate), &frames, request.callback, request.context, &options);
    return static_cast<int>(frames);
}

} // namespace spectrail::rtaudio
