#include "app/audio/live/RtAudioLink.h"

#include "engine/base/Error.h"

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

} // namespace

std::unique_ptr<RtAudio> connectTo(const std::string& api) {
    quietenAlsa();
    const RtAudio::Api code = RtAudio::getCompiledApiByName(api);
    if (code == RtAudio::UNSPECIFIED)
        throw Error("this RtAudio was built without it");
    return makeRtAudio(code);
}

std::vector<NumberedDevice> probeDevices(RtAudio& audio) {
    std::vector<NumberedDevice> devices;
    for (const unsigned id : deviceIds(audio)) {
        const RtAudio::DeviceInfo info = audio.getDeviceInfo(id);
        if (info.inputChannels + info.outputChannels > 0)
            devices.push_back({{info.name,
                                static_cast<int>(info.inputChannels),
                                static_cast<int>(info.outputChannels),
                                info.isDefaultInput,
                                info.isDefaultOutput,
                                static_cast<int>(info.preferredSampleRate),
                                {info.sampleRates.begin(), info.sampleRates.end()}},
                               id});
    }
    return devices;
}

void openStream(RtAudio& audio, StreamRequest& request) {
    openWith(audio, &request.outputs, request.inputs.nChannels > 0 ? &request.inputs : nullptr, RTAUDIO_FLOAT32,
             static_cast<unsigned>(request.sampleRate), &request.bufferFrames, request.callback, request.context,
             &request.options);
}

} // namespace spectrail::rtaudio

/// Takes the place of libjack's function, so that RtAudio never hears that the server has quit. It would close the
/// stream at once from a new thread, and that can kill libjack's own thread while it holds a lock, after which every
/// JACK call of this process hangs. DeviceStream::hasDied notices the silence instead, when libjack is at rest.
// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" [[gnu::visibility("default")]] void jack_on_shutdown(void* /*client*/, void (* /*callback*/)(void*),
                                                                void* /*context*/) {}
