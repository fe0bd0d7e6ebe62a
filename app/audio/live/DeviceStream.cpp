#include "app/audio/live/Devices.h"
#include "app/audio/live/RtAudioLink.h"
#include "engine/base/Error.h"
#include "engine/base/Units.h"
#include "engine/model/ParameterText.h"

#include <chrono>
#include <thread>

namespace spectrail {
namespace {

using namespace rtaudio;
using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

const NumberedDevice& chooseDevice(const std::vector<NumberedDevice>& devices, const std::string& name, bool input) {
    const NumberedDevice* best = nullptr;
    int bestRank = 0;
    std::string names;
    for (const NumberedDevice& device : devices) {
        if ((input ? device.inputs : device.outputs) == 0 || device.name.starts_with("Spectrail-filler"))
            continue;
        names += (names.empty() ? "\"" : ", \"") + device.name + "\"";
        // JACK's default is only its first client, which can be any program; "system" is the sound card.
        const int unnamedRank = device.name == "system" ? 3 : 1 + (input ? device.defaultInput : device.defaultOutput);
        const int namedRank = (device.name == name) + (foldedWord(device.name) == foldedWord(name));
        if (const int rank = name.empty() ? unnamedRank : namedRank; rank > bestRank) {
            best = &device;
            bestRank = rank;
        }
    }
    if (best == nullptr)
        throw Error(std::string("it has no ") + (input ? "input" : "output") +
                    (name.empty() ? "" : " \"" + name + "\"") + (names.empty() ? "" : ", only " + names));
    return *best;
}

int chooseRate(const DeviceSettings& settings, const DeviceInfo& output, bool imposed) {
    if (settings.sampleRate != 0 && !imposed)
        return settings.sampleRate;
    return output.preferredRate >= minSampleRate && (imposed || output.preferredRate <= maxSampleRate)
               ? output.preferredRate
               : 48'000;
}

/// libjack can deadlock if a client is closed while it is hearing of another one's leaving, and every probe opens and
/// closes clients. So a client of ours that has outlived a probe gets a moment before it is closed.
void letJackSettle() {
    std::this_thread::sleep_for(50ms);
}

/// RtAudio 5 looks up the input's number after it has registered our output ports. JACK gives those the lowest free
/// slots, which can put our own client before the input in its list, and then our output would feed our input. So
/// streams that never start hold such slots while ours opens.
std::vector<std::unique_ptr<RtAudio>> fillJackSlotsBefore(RtAudio& audio, const DeviceSettings& settings) {
    constexpr std::size_t mostFillers = 32;
    std::vector<std::unique_ptr<RtAudio>> fillers;
    while (fillers.size() < mostFillers) {
        const std::vector<NumberedDevice> devices = probeDevices(audio);
        const NumberedDevice& input = chooseDevice(devices, settings.input, true);
        const NumberedDevice& output = chooseDevice(devices, settings.output, false);
        StreamRequest request{.sampleRate = output.preferredRate, .callback = [](auto...) { return 0; }};
        request.outputs.deviceId = output.id;
        request.outputs.nChannels = std::min(output.outputs, 2);
        request.options.streamName = "Spectrail-filler";
        std::unique_ptr<RtAudio> filler = connectTo("jack");
        openStream(*filler, request);
        const std::vector<NumberedDevice> withFiller = probeDevices(audio);
        letJackSettle();
        if (chooseDevice(withFiller, input.name, true).id == input.id)
            return fillers;
        fillers.push_back(std::move(filler));
    }
    throw Error("its input could not be told from the other clients");
}

class RtAudioStream : public DeviceStream {
public:
    /// The caller holds deviceListMutex.
    RtAudioStream(const std::string& api, const DeviceSettings& settings) : audio_(connectTo(api)) {
        std::vector<NumberedDevice> devices = probeDevices(*audio_);
        if (devices.empty())
            throw Error(api == "alsa" ? "there is no sound card" : "its server is not running");
        std::vector<std::unique_ptr<RtAudio>> fillers;
        if (api == "jack" && settings.wantsInput) {
            fillers = fillJackSlotsBefore(*audio_, settings);
            devices = probeDevices(*audio_);
        }
        open(api, devices, settings);
        for (; !fillers.empty(); fillers.pop_back())
            letJackSettle();
    }

    ~RtAudioStream() override {
        const std::scoped_lock lock(deviceListMutex);
        if (info_.api == "jack")
            letJackSettle();
        try {
            if (audio_->isStreamRunning())
                audio_->abortStream(); // stopStream waits for a callback that may never come again
            if (audio_->isStreamOpen())
                audio_->closeStream();
        } catch (const std::exception&) {
            // A stream that is already broken has nothing more to tell.
        }
        audio_.reset();
    }

    const StreamInfo& info() const override { return info_; }

    void start(Callback callback) override {
        callback_ = std::move(callback);
        audio_->startStream();
        if (!audio_->isStreamRunning())
            throw Error("The audio device \"" + info_.output + "\" opened, but would not start.");
        lastProgress_ = Clock::now();
    }

    bool hasDied() override {
        if (const std::int64_t blocks = blocks_; blocks != blocksSeen_) {
            blocksSeen_ = blocks;
            idlePolls_ = 0;
            lastProgress_ = Clock::now();
        }
        // Pulse can hold a stream for two seconds while a suspended sink wakes. Polls are counted as well as time, so
        // that a whole machine that was paused is not taken for a dead stream.
        const auto patience = (info_.api == "jack" ? 400ms : 4000ms) + 4000ms * info_.burstFrames / info_.sampleRate;
        return failing_ || (++idlePolls_ > 5 && Clock::now() - lastProgress_ > patience);
    }

private:
    void open(const std::string& api, const std::vector<NumberedDevice>& devices, const DeviceSettings& settings) {
        const NumberedDevice& output = chooseDevice(devices, settings.output, false);
        info_ = {api, output.name, {}, chooseRate(settings, output, api == "jack")};

        StreamRequest request{.sampleRate = info_.sampleRate,
                              .bufferFrames = static_cast<unsigned>(settings.bufferFrames),
                              .callback = &RtAudioStream::onBlock,
                              .context = this};
        request.outputs.deviceId = output.id;
        request.outputs.nChannels = outputChannels_ = std::min(output.outputs, 2);
        if (settings.wantsInput) {
            const NumberedDevice& input = chooseDevice(devices, settings.input, true);
            if (settings.firstInputChannel >= input.inputs)
                throw Error("\"" + input.name + "\" has no input channel " +
                            std::to_string(settings.firstInputChannel + 1));
            info_.input = input.name;
            request.inputs.deviceId = input.id;
            request.inputs.firstChannel = settings.firstInputChannel;
            request.inputs.nChannels = inputChannels_ =
                std::min(settings.inputChannels, input.inputs - settings.firstInputChannel);
        }

        request.options.flags = RTAUDIO_NONINTERLEAVED | RTAUDIO_SCHEDULE_REALTIME;
        request.options.streamName = "Spectrail";
        request.options.priority = 10;
        // Pulse buffers two seconds unless it is told otherwise, and needs about 40 ms to run without gaps.
        const int buffers = api == "pulse" ? std::max(4, info_.sampleRate / 25 / settings.bufferFrames) : 3;
        request.options.numberOfBuffers = buffers;
        openStream(*audio_, request);
        info_.sampleRate = static_cast<int>(audio_->getStreamSampleRate());
        info_.bufferFrames = static_cast<int>(request.bufferFrames);
        info_.burstFrames = info_.bufferFrames * (api == "jack" ? 1 : buffers);
        spareRight_.resize(info_.bufferFrames);
    }

    static int onBlock(void* output, void* input, unsigned frames, double /*time*/, RtAudioStreamStatus status,
                       void* self) {
        static_cast<RtAudioStream*>(self)->process(static_cast<const float*>(input), static_cast<float*>(output),
                                                   static_cast<int>(frames), status != 0);
        return 0;
    }

    // NOLINTNEXTLINE(readability-non-const-parameter): it is written through the view
    void process(const float* input, float* output, int frames, bool xrun) {
        const StereoView out{output, outputChannels_ == 2 ? output + frames : spareRight_.data(), frames};
        // Once the device is gone, ALSA and Pulse call back as fast as they can, with a complaint each time.
        const int complaints = driverComplaints.load(std::memory_order_relaxed);
        complaintsInARow_ = complaints != complaintsSeen_ ? complaintsInARow_ + 1 : 0;
        complaintsSeen_ = complaints;
        if (complaintsInARow_ > 8 || failing_) {
            failing_ = true;
            clear(out);
            std::this_thread::sleep_for(5ms); // this thread may be real-time, and would lock a core
            return;
        }
        callback_(input == nullptr ? ConstStereoView{}
                                   : ConstStereoView{input, inputChannels_ == 2 ? input + frames : input, frames},
                  out, xrun);
        for (int i = 0; outputChannels_ == 1 && i < frames; ++i)
            out.left[i] = (out.left[i] + out.right[i]) / 2;
        blocks_.fetch_add(1, std::memory_order_release);
    }

    StreamInfo info_;
    int inputChannels_ = 0;
    int outputChannels_ = 0;
    Callback callback_;

    // The callback's.
    std::vector<float> spareRight_;
    int complaintsSeen_ = 0;
    int complaintsInARow_ = 0;
    std::atomic<bool> failing_ = false;
    std::atomic<std::int64_t> blocks_ = 0;

    // The watching thread's.
    std::int64_t blocksSeen_ = 0;
    int idlePolls_ = 0;
    Clock::time_point lastProgress_;

    std::unique_ptr<RtAudio> audio_;
};

} // namespace

std::unique_ptr<DeviceStream> openDeviceStream(const DeviceSettings& settings) {
    const std::scoped_lock lock(deviceListMutex);
    std::string reasons;
    for (const std::string& api : settings.api.empty() ? audioApis() : std::vector{settings.api}) {
        try {
            return std::make_unique<RtAudioStream>(api, settings);
        } catch (const std::exception& error) {
            const std::string reason = error.what();
            reasons.append(" ").append(api).append(": ").append(reason).append(reason.ends_with('.') ? "" : ".");
        }
    }
    throw Error("No audio device could be opened." + reasons);
}

} // namespace spectrail
