#pragma once

// What Devices.cpp and DeviceStream.cpp need of RtAudio, the same for its versions 5 and 6.

#include "app/audio/live/Devices.h"

#include <atomic>
#include <mutex>

#include <RtAudio.h>

namespace spectrail::rtaudio {

/// Counts its warnings. Version 5's error callback has no user data, and can run on the audio thread.
inline std::atomic<int> driverComplaints = 0;

/// RtAudio numbers devices by their place in a list, and on JACK our own stream is in that list. So no stream opens
/// or closes while another thread is listing. Its Pulse probe also keeps its results in a global.
inline std::mutex deviceListMutex;

struct NumberedDevice : DeviceInfo {
    unsigned id = 0;
};

struct StreamRequest {
    RtAudio::StreamParameters outputs;
    RtAudio::StreamParameters inputs; ///< with no channels for no input
    int sampleRate = 0;
    unsigned bufferFrames = 0; ///< becomes what was granted
    RtAudio::StreamOptions options;
    RtAudioCallback callback = nullptr;
    void* context = nullptr;
};

/// These throw std::exception.
std::unique_ptr<RtAudio> connectTo(const std::string& api);
std::vector<NumberedDevice> probeDevices(RtAudio& audio);
void openStream(RtAudio& audio, StreamRequest& request);

} // namespace spectrail::rtaudio
