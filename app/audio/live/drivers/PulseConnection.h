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

    /// Ends the callbacks for good. The caller must not have the lock.
    void stop() { pa_threaded_mainloop_stop(loop_.get()); }

    /// The caller must have the lock. This checks `done` after each `notify`, and throws Error if the server is too
    /// slow.
    void waitUntil(const std::function<bool()>& done);
    void notify() { progress_.signal(); }

    /// Waits for a request, and releases it. The caller must have the lock. Throws Error.
    void finish(pa_operation* operation);

    /// Creates a stream of interleaved floats. The caller must have the lock. Throws Error.
    Stream makeStream(const char* name, int sampleRate, const pa_channel_map& channels);
    /// Waits until the stream is ready. `connected` is the result of connecting it, and its state callback must
    /// `notify`. The caller must have the lock. Throws Error.
    void awaitStream(pa_stream* stream, int connected, const DeviceInfo& device);

    /// Lists the devices. The caller must not have the lock. Throws Error.
    std::vector<DeviceInfo> devices();

private:
    std::string lastError() { return pa_strerror(pa_context_errno(context())); }

    Wakeup progress_;
    std::unique_ptr<pa_threaded_mainloop, void (*)(pa_threaded_mainloop*)> loop_;
    std::unique_ptr<pa_context, void (*)(pa_context*)> context_;
};

} // namespace spectrail::drivers
