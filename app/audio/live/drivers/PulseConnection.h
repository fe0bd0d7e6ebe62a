#pragma once

#include "app/audio/live/Devices.h"
#include "engine/base/Wakeup.h"

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include <pulse/pulseaudio.h>

namespace spectrail::drivers {

/// For a member of pa_buffer_attr.
inline constexpr std::uint32_t serverChooses = UINT32_MAX;

/// A connection to PulseAudio or to PipeWire's server for it, with the thread on which libpulse calls back.
/// Lock it around any other thread's call of libpulse. No wait here is without end.
class PulseConnection {
public:
    struct StreamCloser {
        void operator()(pa_stream* stream) const;
    };
    /// Stop the connection before this goes.
    using Stream = std::unique_ptr<pa_stream, StreamCloser>;

    /// Throws Error. It never starts a server.
    explicit PulseConnection(const char* threadName);
    PulseConnection(const PulseConnection&) = delete;
    PulseConnection& operator=(const PulseConnection&) = delete;
    ~PulseConnection();

    void lock() { pa_threaded_mainloop_lock(loop_.get()); }
    void unlock() { pa_threaded_mainloop_unlock(loop_.get()); }
    pa_context* context() { return context_.get(); }

    /// Ends the callbacks for good. Not while locked.
    void stop() { pa_threaded_mainloop_stop(loop_.get()); }

    /// While locked. It asks `done` again after each `notify`, and throws Error if the server takes too long.
    void waitUntil(const std::function<bool()>& done);
    void notify() { progress_.signal(); }

    /// While locked: waits for a request, and releases it. Throws Error.
    void finish(pa_operation* operation);

    /// While locked. The samples are interleaved floats. Throws Error.
    Stream makeStream(const char* name, int sampleRate, const pa_channel_map& channels);
    /// While locked, with the result of connecting it. Its state callback must `notify`. Throws Error.
    void awaitStream(pa_stream* stream, int connected, const DeviceInfo& device);

    /// Not while locked. Throws Error.
    std::vector<DeviceInfo> devices();

private:
    std::string lastError() { return pa_strerror(pa_context_errno(context())); }

    Wakeup progress_;
    std::unique_ptr<pa_threaded_mainloop, void (*)(pa_threaded_mainloop*)> loop_;
    std::unique_ptr<pa_context, void (*)(pa_context*)> context_;
};

} // namespace spectrail::drivers
