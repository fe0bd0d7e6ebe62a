#pragma once

#include "app/midi/MidiMessage.h"
#include "engine/base/Wakeup.h"

#include <chrono>
#include <cstdint>
#include <deque>
#include <functional>
#include <memory>
#include <mutex>
#include <span>
#include <string>
#include <thread>
#include <vector>

namespace spectrail {

/// The places that MIDI can come from. One thread uses it.
class MidiPorts {
public:
    /// Gets one whole message at a time, on any thread.
    using Receiver = std::function<void(std::span<const std::uint8_t>)>;

    /// Listens while it lives.
    class Connection {
    public:
        virtual ~Connection() = default;
    };

    virtual ~MidiPorts() = default;

    virtual std::vector<std::string> names() = 0;

    /// Null if the port has gone or is busy.
    virtual std::unique_ptr<Connection> open(const std::string& name, Receiver receiver) = 0;
};

/// The ALSA sequencer's, through RtMidi. There are none while the machine has no sequencer.
std::unique_ptr<MidiPorts> sequencerPorts();

/// Listens to every MIDI port, and within a second to one that is plugged in. With no MIDI at all, it stays quiet.
/// A message that comes both by a port and with the stream, as through PipeWire's bridge, is delivered once.
///
///     MidiInput midi([&](const MidiMessage& message) { ... });
///     Session session(compute, {.onMidi = midi.streamReceiver()});
class MidiInput {
public:
    /// The input's own threads call this, one at a time, until the input is destroyed. It may lock and allocate.
    using Listener = std::function<void(const MidiMessage&)>;

    explicit MidiInput(Listener listener, std::unique_ptr<MidiPorts> ports = sequencerPorts());
    ~MidiInput();

    /// For MIDI that comes with the audio, as JACK's does. One audio thread calls it while this input lives, and it
    /// never allocates, locks or waits.
    MidiPorts::Receiver streamReceiver();

private:
    enum class Route { Port, Stream };

    /// A recent message, whose duplicate may yet arrive by the other route.
    struct Received {
        MidiMessage message;
        Route route;
        std::chrono::steady_clock::time_point time;
    };

    void run(const std::stop_token& stop);
    void deliver(const MidiMessage& message, Route route);

    Listener listener_;
    std::mutex listenerMutex_;
    std::deque<Received> recent_;
    std::unique_ptr<MidiPorts> ports_;
    moodycamel::ReaderWriterQueue<MidiMessage> fromStream_{1024};
    Wakeup wakeup_;
    std::jthread thread_;
};

} // namespace spectrail
