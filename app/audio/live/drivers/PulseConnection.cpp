#include "app/audio/live/drivers/PulseConnection.h"

#include "app/audio/live/drivers/Driver.h"
#include "engine/base/Error.h"

#include <chrono>
#include <mutex>

namespace spectrail::drivers {
namespace {

/// With the name and the icon that the desktop's mixer shows.
pa_context* makePulseContext(pa_threaded_mainloop* loop) {
    const std::unique_ptr<pa_proplist, void (*)(pa_proplist*)> properties(pa_proplist_new(), pa_proplist_free);
    pa_proplist_sets(properties.get(), PA_PROP_APPLICATION_ID, "app.spectrail.Spectrail");
    pa_proplist_sets(properties.get(), PA_PROP_APPLICATION_ICON_NAME, "app.spectrail.Spectrail");
    pa_proplist_sets(properties.get(), PA_PROP_APPLICATION_VERSION, SPECTRAIL_VERSION);
    return pa_context_new_with_proplist(pa_threaded_mainloop_get_api(loop), "Spectrail", properties.get());
}

void releasePulseContext(pa_context* context) {
    pa_context_disconnect(context);
    pa_context_unref(context);
}

std::string textOrEmpty(const char* text) {
    return text == nullptr ? "" : text;
}

struct PulseListing {
    std::string defaultSink;
    std::string defaultSource;
    std::vector<DeviceInfo> devices;

    template <class Info>
    DeviceInfo& add(const Info& info) {
        const std::string label = info.description != nullptr ? info.description : info.name;
        const char* name = pa_proplist_gets(info.proplist, PA_PROP_DEVICE_DESCRIPTION);
        return devices.emplace_back(
            DeviceInfo{.name = name != nullptr ? name : label,
                       .preferredRate = static_cast<int>(info.sample_spec.rate),
                       .id = info.name,
                       .label = label,
                       .port = info.active_port != nullptr ? textOrEmpty(info.active_port->description) : ""});
    }

    static void onServer(pa_context* /*context*/, const pa_server_info* server, void* self) {
        if (server == nullptr)
            return;
        static_cast<PulseListing*>(self)->defaultSink = textOrEmpty(server->default_sink_name);
        static_cast<PulseListing*>(self)->defaultSource = textOrEmpty(server->default_source_name);
    }

    static void onSink(pa_context* /*context*/, const pa_sink_info* sink, int /*isLast*/, void* self) {
        if (sink == nullptr)
            return;
        auto& listing = *static_cast<PulseListing*>(self);
        DeviceInfo& device = listing.add(*sink);
        device.outputs = sink->sample_spec.channels;
        device.defaultOutput = device.id == listing.defaultSink;
    }

    static void onSource(pa_context* /*context*/, const pa_source_info* source, int /*isLast*/, void* self) {
        if (source == nullptr)
            return;
        auto& listing = *static_cast<PulseListing*>(self);
        DeviceInfo& device = listing.add(*source);
        device.inputs = source->sample_spec.channels;
        device.isMonitor = source->monitor_of_sink != PA_INVALID_INDEX;
        device.defaultInput = device.id == listing.defaultSource && !device.isMonitor;
    }
};

} // namespace

PulseConnection::PulseConnection(const char* threadName)
    : loop_(pa_threaded_mainloop_new(), pa_threaded_mainloop_free),
      context_(loop_ ? makePulseContext(loop_.get()) : nullptr, releasePulseContext) {
    if (!context_ || pa_context_connect(context(), nullptr, PA_CONTEXT_NOAUTOSPAWN, nullptr) < 0)
        throw Error("its server is not running");
    pa_context_set_state_callback(
        context(), [](pa_context*, void* self) { static_cast<PulseConnection*>(self)->notify(); }, this);
    pa_threaded_mainloop_set_name(loop_.get(), threadName);
    if (pa_threaded_mainloop_start(loop_.get()) < 0)
        throw Error("no thread could be started for it");
    try {
        const std::scoped_lock locked(*this);
        waitUntil([&] { return pa_context_get_state(context()) >= PA_CONTEXT_READY; });
        if (pa_context_get_state(context()) != PA_CONTEXT_READY)
            throw Error("its server is not running");
    } catch (const Error&) {
        stop();
        throw;
    }
}

PulseConnection::~PulseConnection() {
    stop();
}

void PulseConnection::waitUntil(const std::function<bool()>& done) {
    // Waits are counted instead of time, so that a machine that was paused does not blame the server.
    for (int waits = 0; !done(); ++waits) {
        if (waits == 100)
            throw Error("its server does not answer");
        unlock();
        progress_.waitFor(std::chrono::milliseconds(50));
        lock();
    }
}

void PulseConnection::finish(pa_operation* operation) {
    if (operation == nullptr)
        throw Error(lastError());
    const auto release = [](pa_operation* held) {
        if (pa_operation_get_state(held) == PA_OPERATION_RUNNING)
            pa_operation_cancel(held);
        pa_operation_unref(held);
    };
    const std::unique_ptr<pa_operation, decltype(release)> owner(operation, release);
    pa_operation_set_state_callback(
        operation, [](pa_operation*, void* self) { static_cast<PulseConnection*>(self)->notify(); }, this);
    waitUntil([&] { return pa_operation_get_state(operation) != PA_OPERATION_RUNNING; });
    if (pa_operation_get_state(operation) != PA_OPERATION_DONE)
        throw Error("its server has quit");
}

void PulseConnection::StreamCloser::operator()(pa_stream* stream) const {
    pa_stream_set_state_callback(stream, nullptr, nullptr);
    pa_stream_disconnect(stream);
    pa_stream_unref(stream);
}

PulseConnection::Stream PulseConnection::makeStream(const char* name, int sampleRate, const pa_channel_map& channels) {
    const pa_sample_spec format{PA_SAMPLE_FLOAT32NE, static_cast<std::uint32_t>(sampleRate), channels.channels};
    Stream stream(pa_stream_new(context(), name, &format, &channels));
    if (!stream)
        throw Error("it refuses the format: " + lastError());
    return stream;
}

void PulseConnection::awaitStream(pa_stream* stream, int connected, const DeviceInfo& device) {
    waitUntil([&] { return connected < 0 || pa_stream_get_state(stream) != PA_STREAM_CREATING; });
    if (pa_stream_get_state(stream) != PA_STREAM_READY)
        throw Error("\"" + device.label + "\" did not open: " + lastError());
}

std::vector<DeviceInfo> PulseConnection::devices() {
    PulseListing listing;
    const std::scoped_lock locked(*this);
    finish(pa_context_get_server_info(context(), PulseListing::onServer, &listing));
    finish(pa_context_get_sink_info_list(context(), PulseListing::onSink, &listing));
    finish(pa_context_get_source_info_list(context(), PulseListing::onSource, &listing));
    makeLabelsUnique(listing.devices);
    return listing.devices;
}

std::vector<DeviceInfo> listPulseDevices() {
    return PulseConnection("pulse list").devices();
}

} // namespace spectrail::drivers
