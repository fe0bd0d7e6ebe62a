// PulseAudio, and PipeWire through its server for it.

#include "app/audio/live/InputBuffer.h"
#include "app/audio/live/drivers/Driver.h"
#include "app/audio/live/drivers/PulseConnection.h"
#include "app/audio/live/drivers/Realtime.h"
#include "engine/base/Error.h"

#include <mutex>
#include <utility>

namespace spectrail::drivers {
namespace {

constexpr std::uint32_t serverChooses = UINT32_MAX;
constexpr std::uint32_t stereoFrameBytes = 2 * sizeof(float);

/// The sound has a connection to itself, so that its thread never has to list devices.
class PulseStream : public DeviceStream {
public:
    explicit PulseStream(const DeviceSettings& settings)
        : settings_(settings), devices_(control_.devices()), route_(devices_, settings),
          info_(route_.describe("pulse")) {
        info_.sampleRate = chooseRate(settings, route_.output);
        try {
            const std::scoped_lock lock(audio_);
            openPlayback();
            if (route_.input)
                openCapture(*route_.input);
        } catch (const Error&) {
            close();
            throw;
        }
        input_ = StereoBuffer(info_.bufferFrames);
        output_ = StereoBuffer(info_.bufferFrames);
        interleaved_.resize(2UL * info_.bufferFrames);
    }

    ~PulseStream() override { close(); }

    const StreamInfo& info() const override { return info_; }
    void setListener(const std::function<void()>& listener) override {
        const std::scoped_lock lock(audio_);
        listener_ = listener;
    }

    void start(Callback callback) override {
        callback_ = std::move(callback);
        watchDevices();
        const std::scoped_lock lock(audio_);
        if (capture_ != nullptr) {
            pa_stream_set_read_callback(capture_, call<&PulseStream::capture, std::size_t>, this);
            audio_.finish(pa_stream_cork(capture_, 0, nullptr, nullptr));
        }
        pa_stream_set_write_callback(playback_, call<&PulseStream::play, std::size_t>, this);
        pa_stream_set_underflow_callback(playback_, call<&PulseStream::noteXrun>, this);
        pa_stream_set_moved_callback(playback_, call<&PulseStream::noteChange>, this);
        pa_stream_set_buffer_attr_callback(playback_, call<&PulseStream::noteChange>, this);
        // The server made its first request before there was a callback, so the reply to this one serves it.
        audio_.finish(pa_stream_cork(playback_, 0, call<&PulseStream::play, int>, this));
    }

    bool hasDied() override { return died_; }

    bool refresh() override {
        priority_.request();
        if (!changed_.exchange(false) || died_)
            return false;
        try {
            const std::vector<DeviceInfo> former = std::exchange(devices_, control_.devices());
            followRoute();
            return devices_ != former;
        } catch (const Error&) {
            died_ = true;
            return true;
        }
    }

private:
    /// These make a method one of libpulse's callbacks, some of which have a further argument.
    template <void (PulseStream::*Method)()>
    static void call(pa_stream* /*stream*/, void* self) {
        (static_cast<PulseStream*>(self)->*Method)();
    }
    template <void (PulseStream::*Method)(), class Ignored>
    static void call(pa_stream* stream, Ignored /*argument*/, void* self) {
        call<Method>(stream, self);
    }

    pa_stream* makeStream(const char* name, const pa_channel_map& channels) {
        const pa_sample_spec format{PA_SAMPLE_FLOAT32NE, static_cast<std::uint32_t>(info_.sampleRate),
                                    channels.channels};
        pa_stream* stream = pa_stream_new(audio_.context(), name, &format, &channels);
        if (stream == nullptr)
            throw Error("it refuses the format: " + audio_.lastError());
        pa_stream_set_state_callback(stream, call<&PulseStream::noteState>, this);
        return stream;
    }

    void awaitReady(pa_stream* stream, int connected, const DeviceInfo& device) {
        audio_.waitUntil([&] { return connected < 0 || pa_stream_get_state(stream) != PA_STREAM_CREATING; });
        if (pa_stream_get_state(stream) != PA_STREAM_READY)
            throw Error("\"" + device.label + "\" did not open: " + audio_.lastError());
    }

    /// The default output is left to the server, which moves it when the desktop's choice changes. A named one stays.
    void openPlayback() {
        pa_channel_map stereo;
        playback_ = makeStream("Output", *pa_channel_map_init_stereo(&stereo));
        const auto block = static_cast<std::uint32_t>(settings_.bufferFrames);
        const std::uint32_t queued = std::max(3 * block, static_cast<std::uint32_t>(info_.sampleRate / 50));
        const pa_buffer_attr buffer{serverChooses, (queued + block - 1) / block * block * stereoFrameBytes,
                                    serverChooses, block * stereoFrameBytes, serverChooses};
        const bool named = !settings_.output.empty();
        const int flags = PA_STREAM_START_CORKED | PA_STREAM_EARLY_REQUESTS | (named ? PA_STREAM_DONT_MOVE : 0);
        awaitReady(playback_,
                   pa_stream_connect_playback(playback_, named ? route_.output.id.c_str() : nullptr, &buffer,
                                              static_cast<pa_stream_flags_t>(flags), nullptr, nullptr),
                   route_.output);
        info_.bufferFrames = settings_.bufferFrames;
        readPlayback();
    }

    /// An input is always named, since a server that moves it can choose a monitor. It comes with all its channels.
    void openCapture(const DeviceInfo& device) {
        pa_channel_map channels{};
        const auto copyMap = [](pa_context*, const pa_source_info* source, int /*isLast*/, void* map) {
            if (source != nullptr)
                *static_cast<pa_channel_map*>(map) = source->channel_map;
        };
        audio_.finish(pa_context_get_source_info_by_name(audio_.context(), device.id.c_str(), copyMap, &channels));
        if (channels.channels != device.inputs)
            throw Error("\"" + device.label + "\" has gone");
        capture_ = makeStream("Input", channels);
        const std::uint32_t frameBytes = channels.channels * sizeof(float);
        const pa_buffer_attr buffer{serverChooses, serverChooses, serverChooses, serverChooses,
                                    settings_.bufferFrames * frameBytes};
        const int flags = PA_STREAM_START_CORKED | PA_STREAM_ADJUST_LATENCY | PA_STREAM_DONT_MOVE;
        awaitReady(
            capture_,
            pa_stream_connect_record(capture_, device.id.c_str(), &buffer, static_cast<pa_stream_flags_t>(flags)),
            device);
        captureChannels_ = channels.channels;
        const auto blockOf = [&](std::uint32_t frames) {
            return InputBuffer::Side{info_.sampleRate, std::max(static_cast<int>(frames), settings_.bufferFrames)};
        };
        inputBuffer_.emplace(blockOf(pa_stream_get_buffer_attr(capture_)->fragsize / frameBytes),
                             blockOf(pa_stream_get_buffer_attr(playback_)->minreq / stereoFrameBytes));
    }

    /// While the audio connection is locked.
    void readPlayback() {
        const pa_buffer_attr* granted = pa_stream_get_buffer_attr(playback_);
        const char* sink = pa_stream_get_device_name(playback_);
        if (granted == nullptr || sink == nullptr)
            throw Error("its stream has ended");
        info_.burstFrames = std::max(static_cast<int>(granted->tlength / stereoFrameBytes), info_.bufferFrames);
        if (!settings_.output.empty() && route_.output.id != sink)
            throw Error("it put the sound on another output than \"" + route_.output.label + "\"");
        if (const DeviceInfo* device = findDevice(devices_, sink, Direction::Output)) {
            info_.output = device->label;
            info_.outputId = device->id;
            info_.outputPort = device->port;
        }
    }

    /// Throws Error if the stream has to be opened anew.
    void followRoute() {
        const auto stillIs = [&](const std::string& choice, const DeviceInfo& device, Direction direction) {
            const DeviceInfo* found = findDevice(devices_, choice.empty() ? choice : device.id, direction);
            return found != nullptr && found->id == device.id;
        };
        if ((route_.input && !stillIs(settings_.input, *route_.input, Direction::Input)) ||
            (!settings_.output.empty() && !stillIs(settings_.output, route_.output, Direction::Output)))
            throw Error("a device has changed");
        const std::scoped_lock lock(audio_);
        readPlayback();
    }

    void watchDevices() {
        const std::scoped_lock lock(control_);
        pa_context_set_subscribe_callback(
            control_.context(),
            [](pa_context*, pa_subscription_event_type_t, std::uint32_t, void* self) {
                static_cast<PulseStream*>(self)->noteChange();
            },
            this);
        const int topics = PA_SUBSCRIPTION_MASK_SINK | PA_SUBSCRIPTION_MASK_SOURCE | PA_SUBSCRIPTION_MASK_SERVER;
        control_.finish(
            pa_context_subscribe(control_.context(), static_cast<pa_subscription_mask_t>(topics), nullptr, nullptr));
        changed_ = true; // for all that has happened since the devices were listed
    }

    void close() {
        control_.stop();
        audio_.stop();
        for (pa_stream* stream : {playback_, capture_}) {
            if (stream == nullptr)
                continue;
            pa_stream_set_state_callback(stream, nullptr, nullptr);
            pa_stream_disconnect(stream);
            pa_stream_unref(stream);
        }
    }

    // From here on, libpulse's threads call.

    void noteXrun() { xrun_ = true; }

    void noteChange() {
        changed_ = true;
        if (listener_)
            listener_();
    }

    void noteState() {
        for (const pa_stream* stream : {playback_, capture_})
            if (stream != nullptr && pa_stream_get_state(stream) > PA_STREAM_READY)
                died_ = true;
        audio_.notify();
        noteChange();
    }

    void capture() {
        const void* data = nullptr;
        for (std::size_t bytes = 0; inputBuffer_ && pa_stream_peek(capture_, &data, &bytes) == 0 && bytes > 0;
             pa_stream_drop(capture_)) {
            if (data == nullptr) { // a hole
                xrun_ = true;
                continue;
            }
            const float* frame = static_cast<const float*>(data) + route_.firstInputChannel;
            for (auto left = static_cast<int>(bytes / sizeof(float)) / captureChannels_; left > 0;) {
                const StereoView block = input_.first(std::min(left, input_.frames()));
                for (int i = 0; i < block.frames; ++i, frame += captureChannels_) {
                    block.left[i] = frame[0];
                    block.right[i] = frame[route_.inputChannels - 1];
                }
                inputBuffer_->write(block);
                left -= block.frames;
            }
        }
    }

    /// It gives all that is asked for: a server waits for a full buffer before it starts.
    void play() {
        priority_.claimThisThread();
        const std::size_t bytes = pa_stream_writable_size(playback_);
        if (bytes == SIZE_MAX)
            return;
        for (auto left = static_cast<int>(bytes / stereoFrameBytes); left > 0;) {
            const StereoView out = output_.first(std::min(left, output_.frames()));
            const StereoView in = inputBuffer_ ? input_.first(out.frames) : StereoView{};
            if (inputBuffer_ && !inputBuffer_->read(in))
                xrun_ = true;
            callback_(in, out, std::exchange(xrun_, false));
            for (int i = 0; i < out.frames; ++i) {
                interleaved_[2UL * i] = out.left[i];
                interleaved_[2UL * i + 1] = out.right[i];
            }
            pa_stream_write(playback_, interleaved_.data(), out.frames * stereoFrameBytes, nullptr, 0,
                            PA_SEEK_RELATIVE);
            left -= out.frames;
        }
    }

    const DeviceSettings settings_;
    PulseConnection control_{"pulse devices"};
    PulseConnection audio_{"pulse audio"};
    std::vector<DeviceInfo> devices_;
    const Route route_;
    StreamInfo info_;
    pa_stream* playback_ = nullptr;
    pa_stream* capture_ = nullptr;
    std::function<void()> listener_;
    std::atomic<bool> changed_ = false;
    std::atomic<bool> died_ = false;
    RealtimePriority priority_;

    // The audio thread's.
    Callback callback_;
    int captureChannels_ = 0;
    std::optional<InputBuffer> inputBuffer_;
    StereoBuffer input_;
    StereoBuffer output_;
    std::vector<float> interleaved_;
    bool xrun_ = false;
};

} // namespace

std::unique_ptr<DeviceStream> openPulseStream(const DeviceSettings& settings) {
    return std::make_unique<PulseStream>(settings);
}

} // namespace spectrail::drivers
