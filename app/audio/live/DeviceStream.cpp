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

} // namespace

struct DeviceStream::Driver {
    Driver(const std::string& api, const DeviceSettings& settings) : audio(connectTo(api)) {
        std::vector<NumberedDevice> devices = probeDevices(*audio);
        if (devices.empty())
            throw Error(api == "alsa" ? "there is no sound card" : "its server is not running");
        std::vector<std::unique_ptr<RtAudio>> fillers;
        if (api == "jack" && settings.wantsInput) {
            fillers = fillJackSlotsBefore(*audio, settings);
            devices = probeDevices(*audio);
        }
        const NumberedDevice& output = chooseDevice(devices, settings.output, false);
        info = {api, output.name, {}, chooseRate(settings, output, api == "jack")};

        StreamRequest request{.sampleRate = info.sampleRate,
                              .bufferFrames = static_cast<unsigned>(settings.bufferFrames),
                              .callback = &Driver::onBlock,
                              .context = this};
        request.outputs.deviceId = output.id;
        request.outputs.nChannels = outputChannels = std::min(output.outputs, 2);
        if (settings.wantsInput) {
            const NumberedDevice& input = chooseDevice(devices, settings.input, true);
            if (settings.firstInputChannel >= input.inputs)
                throw Error("\"" + input.name + "\" has no input channel " +
                            std::to_string(settings.firstInputChannel + 1));
            info.input = input.name;
            request.inputs.deviceId = input.id;
            request.inputs.firstChannel = settings.firstInputChannel;
            request.inputs.nChannels = inputChannels =
                std::min(settings.inputChannels, input.inputs - settings.firstInputChannel);
        }

        request.options.flags = RTAUDIO_NONINTERLEAVED | RTAUDIO_SCHEDULE_REALTIME;
        request.options.streamName = "Spectrail";
        request.options.priority = 10;
        // Pulse buffers two seconds unless it is told otherwise, and needs about 40 ms to run without gaps.
        const int buffers = api == "pulse" ? std::max(4, info.sampleRate / 25 / settings.bufferFrames) : 3;
        request.options.numberOfBuffers = buffers;
        openStream(*audio, request);
        info.sampleRate = static_cast<int>(audio->getStreamSampleRate());
        info.bufferFrames = static_cast<int>(request.bufferFrames);
        info.burstFrames = info.bufferFrames * (api == "jack" ? 1 : buffers);
        spareRight.resize(info.bufferFrames);
        for (; !fillers.empty(); fillers.pop_back())
            letJackSettle();
    }

    Driver(const Driver&) = delete;
    Driver& operator=(const Driver&) = delete;

    ~Driver() {
        try {
            if (audio->isStreamRunning())
                audio->abortStream(); // stopStream waits for a callback that may never come again
            if (audio->isStreamOpen())
                audio->closeStream();
        } catch (const std::exception&) {
            // A stream that is already broken has nothing more to tell.
        }
    }

    static int onBlock(void* output, void* input, unsigned frames, double /*time*/, RtAudioStreamStatus status,
                       void* self) {
        static_cast<Driver*>(self)->process(static_cast<const float*>(input), static_cast<float*>(output),
                                            static_cast<int>(frames), status != 0);
        return 0;
    }

    // NOLINTNEXTLINE(readability-non-const-parameter): it is written through the view
    void process(const float* input, float* output, int frames, bool xrun) {
        const StereoView out{output, outputChannels == 2 ? output + frames : spareRight.data(), frames};
        // Once the device is gone, ALSA and Pulse call back as fast as they can, with a complaint each time.
        const int complaints = driverComplaints.load(std::memory_order_relaxed);
        complaintsInARow = complaints != complaintsSeen ? complaintsInARow + 1 : 0;
        complaintsSeen = complaints;
        if (complaintsInARow > 8 || failing) {
            failing = true;
            clear(out);
            std::this_thread::sleep_for(5ms); // this thread may be real-time, and would lock a core
            return;
        }
        callback(input == nullptr ? ConstStereoView{}
                                  : ConstStereoView{input, inputChannels == 2 ? input + frames : input, frames},
                 out, xrun);
        for (int i = 0; outputChannels == 1 && i < frames; ++i)
            out.left[i] = (out.left[i] + out.right[i]) / 2;
        blocks.fetch_add(1, std::memory_order_release);
    }

    StreamInfo info;
    int inputChannels = 0;
    int outputChannels = 0;
    Callback callback;
    std::vector<float> spareRight;
    int complaintsSeen = 0;
    int complaintsInARow = 0;
    std::atomic<bool> failing = false;
    std::atomic<std::int64_t> blocks = 0;
    std::int64_t blocksSeen = 0;
    int idlePolls = 0;
    Clock::time_point lastProgress;
    std::unique_ptr<RtAudio> audio;
};

DeviceStream::DeviceStream(const DeviceSettings& settings) {
    const std::scoped_lock lock(deviceListMutex);
    std::string reasons;
    for (const std::string& api : settings.api.empty() ? audioApis() : std::vector{settings.api}) {
        try {
            driver_ = std::make_unique<Driver>(api, settings);
            return;
        } catch (const std::exception& error) {
            const std::string reason = error.what();
            reasons.append(" ").append(api).append(": ").append(reason).append(reason.ends_with('.') ? "" : ".");
        }
    }
    throw Error("No audio device could be opened." + reasons);
}

DeviceStream::~DeviceStream() {
    const std::scoped_lock lock(deviceListMutex);
    if (info().api == "jack")
        letJackSettle();
    driver_.reset();
}

const StreamInfo& DeviceStream::info() const {
    return driver_->info;
}

void DeviceStream::start(Callback callback) {
    driver_->callback = std::move(callback);
    driver_->audio->startStream();
    if (!driver_->audio->isStreamRunning())
        throw Error("The audio device \"" + info().output + "\" opened, but would not start.");
    driver_->lastProgress = Clock::now();
}

bool DeviceStream::hasDied() {
    Driver& driver = *driver_;
    if (const std::int64_t blocks = driver.blocks; blocks != driver.blocksSeen) {
        driver.blocksSeen = blocks;
        driver.idlePolls = 0;
        driver.lastProgress = Clock::now();
    }
    // Pulse can hold a stream for two seconds while a suspended sink wakes. Polls are counted as well as time, so
    // that a whole machine that was paused is not taken for a dead stream.
    const auto patience = (info().api == "jack" ? 400ms : 4000ms) + 4000ms * info().burstFrames / info().sampleRate;
    return driver.failing || (++driver.idlePolls > 5 && Clock::now() - driver.lastProgress > patience);
}

} // namespace spectrail
