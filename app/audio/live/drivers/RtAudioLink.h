#pragma once

// What RtAudioDriver.cpp needs of RtAudio, the same for its versions 5 and 6.

#include "app/audio/live/Devices.h"

#include <atomic>
#include <memory>
#include <string>
#include <vector>

#include <RtAudio.h>

namespace spectrail::rtaudio {

/// Counts its warnings. Version 5's error callback has no user data, and can run on the audio thread.
inline std::atomic<int> driverComplaints = 0;

struct StreamRequest {
    static constexpr int periods = 3;

    Direction direction = Direction::Output;
    unsigned deviceNumber = 0;
    int firstChannel = 0;
    int channels = 0;
    int sampleRate = 0;
    int bufferFrames = 0;
    RtAudioCallback callback = nullptr;
    void* context = nullptr;
};

/// These throw std::exception.
std::unique_ptr<RtAudio> connectTo(const std::string& api);
std::vector<DeviceInfo> probe(RtAudio& audio);
/// It holds for that object only. Ask before anything is open, since a card in use cannot be probed.
unsigned numberOf(RtAudio& audio, const DeviceInfo& device);

/// Returns the buffer size that was granted. The channels are planar.
int openStream(RtAudio& audio, const StreamRequest& request);

} // namespace spectrail::rtaudio
