#include "app/midi/MidiInput.h"

#include "engine/base/Threads.h"

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace spectrail {
namespace {

using MidiConnections = std::map<std::string, std::unique_ptr<MidiPorts::Connection>>;

void followPorts(MidiPorts& ports, MidiConnections& connections, const MidiPorts::Receiver& receiver) {
    const std::vector<std::string> names = ports.names();
    std::erase_if(connections, [&](const auto& entry) { return std::ranges::count(names, entry.first) == 0; });
    for (const std::string& name : names)
        if (std::unique_ptr<MidiPorts::Connection>& connection = connections[name]; !connection)
            connection = ports.open(name, receiver);
}

} // namespace

MidiInput::MidiInput(Listener listener, std::unique_ptr<MidiPorts> ports)
    : listener_(std::move(listener)), ports_(std::move(ports)),
      thread_([this](const std::stop_token& stop) { run(stop); }) {}

MidiInput::~MidiInput() {
    thread_.request_stop();
    wakeup_.signal();
}

MidiPorts::Receiver MidiInput::streamReceiver() {
    return [this](std::span<const std::uint8_t> bytes) {
        if (const std::optional<MidiMessage> message = parseMidi(bytes); message && fromStream_.try_enqueue(*message))
            wakeup_.signal();
    };
}

void MidiInput::run(const std::stop_token& stop) {
    nameThisThread("midi");
    constexpr std::chrono::seconds scanPeriod(1); // RtMidi does not report new ports
    const MidiPorts::Receiver receiver = [this](std::span<const std::uint8_t> bytes) {
        if (const std::optional<MidiMessage> message = parseMidi(bytes))
            deliver(*message, Way::Port);
    };
    MidiConnections connections;
    for (auto nextScan = std::chrono::steady_clock::now(); !stop.stop_requested(); wakeup_.waitFor(scanPeriod)) {
        for (MidiMessage message; fromStream_.try_dequeue(message);)
            deliver(message, Way::Stream);
        if (const auto now = std::chrono::steady_clock::now(); now >= nextScan) {
            nextScan = now + scanPeriod;
            followPorts(*ports_, connections, receiver);
        }
    }
}

void MidiInput::deliver(const MidiMessage& message, Way way) {
    constexpr std::chrono::milliseconds longestDetour(250); // the stream's way takes a buffer or two
    const std::scoped_lock lock(listenerMutex_);
    const auto now = std::chrono::steady_clock::now();
    while (!heard_.empty() && now - heard_.front().time > longestDetour)
        heard_.pop_front();
    const auto first =
        std::ranges::find_if(heard_, [&](const Heard& each) { return each.way != way && each.message == message; });
    if (first != heard_.end()) {
        heard_.erase(first);
        return;
    }
    heard_.push_back({message, way, now});
    listener_(message);
}

} // namespace spectrail
