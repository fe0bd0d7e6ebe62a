#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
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

} // namespace spectrail
