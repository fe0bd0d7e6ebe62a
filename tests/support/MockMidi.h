#pragma once

#include "app/midi/MidiInput.h"

#include <atomic>
#include <cstdint>
#include <memory>
#include <mutex>
#include <string>
#include <utility>
#include <vector>

namespace spectrail::test {

/// A MIDI keyboard that is the only port there is.
class MockMidi {
public:
    std::atomic<bool> plugged = true;

    /// For a MidiInput, which this must outlive.
    std::unique_ptr<MidiPorts> ports() { return std::make_unique<Ports>(*this); }

    /// Returns whether anything listens.
    bool send(const std::vector<std::uint8_t>& bytes) {
        const std::scoped_lock lock(mutex_);
        if (receiver_)
            receiver_(bytes);
        return receiver_ != nullptr;
    }

private:
    struct Cable : MidiPorts::Connection {
        explicit Cable(MockMidi& owner) : keyboard(owner) {}
        ~Cable() override { keyboard.connect(nullptr); }

        MockMidi& keyboard;
    };

    struct Ports : MidiPorts {
        explicit Ports(MockMidi& owner) : keyboard(owner) {}

        std::vector<std::string> names() override { return std::vector<std::string>(keyboard.plugged ? 1 : 0, "keys"); }
        std::unique_ptr<Connection> open(const std::string& /*name*/, Receiver receiver) override {
            keyboard.connect(std::move(receiver));
            return std::make_unique<Cable>(keyboard);
        }

        MockMidi& keyboard;
    };

    void connect(MidiPorts::Receiver receiver) {
        const std::scoped_lock lock(mutex_);
        receiver_ = std::move(receiver);
    }

    std::mutex mutex_;
    MidiPorts::Receiver receiver_;
};

} // namespace spectrail::test
