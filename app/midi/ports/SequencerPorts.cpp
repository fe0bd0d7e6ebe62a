#include "app/midi/MidiInput.h"

#include "app/system/Machine.h"

#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <RtMidi.h>

namespace spectrail {
namespace {

/// Left alone, RtMidi prints its complaints, as of a port that leaves while it is listed.
class QuietMidiIn : public RtMidiIn {
public:
    QuietMidiIn() : RtMidiIn(RtMidi::LINUX_ALSA, "Spectrail") {
        RtMidiIn::setErrorCallback([](RtMidiError::Type, const std::string&, void*) {}, nullptr);
    }
};

class SequencerConnection : public MidiPorts::Connection {
public:
    SequencerConnection(const std::string& name, MidiPorts::Receiver receiver) : receiver_(std::move(receiver)) {
        input_.setCallback([](double /*seconds*/, std::vector<unsigned char>* bytes,
                              void* self) { static_cast<SequencerConnection*>(self)->receiver_(*bytes); },
                           this);
        for (unsigned port = 0; port < input_.getPortCount() && !isOpen(); ++port)
            if (input_.getPortName(port) == name)
                input_.openPort(port, "in");
    }

    bool isOpen() const { return input_.isPortOpen(); }

private:
    MidiPorts::Receiver receiver_;
    QuietMidiIn input_;
};

class SequencerPorts : public MidiPorts {
public:
    std::vector<std::string> names() override {
        std::vector<std::string> found;
        try {
            if (!lister_ && hasSequencer())
                lister_.emplace();
            for (unsigned port = 0; lister_ && port < lister_->getPortCount(); ++port)
                if (std::string name = lister_->getPortName(port); !name.empty())
                    found.push_back(std::move(name));
        } catch (const RtMidiError&) {
            lister_.reset();
        }
        return found;
    }

    std::unique_ptr<Connection> open(const std::string& name, Receiver receiver) override {
        try {
            auto connection = std::make_unique<SequencerConnection>(name, std::move(receiver));
            return connection->isOpen() ? std::move(connection) : nullptr;
        } catch (const RtMidiError&) {
            return nullptr;
        }
    }

private:
    std::optional<QuietMidiIn> lister_;
};

} // namespace

std::unique_ptr<MidiPorts> sequencerPorts() {
    return std::make_unique<SequencerPorts>();
}

} // namespace spectrail
