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
            deliver(*message, Route::Port);
    };
    MidiConnections connections;
    for (auto nextScan = std::chrono::steady_clock::now(); !stop.stop_requested(); wakeup_.waitFor(scanPeriod)) {
        for (MidiMessage message; fromStream_.try_dequeue(message);)
            deliver(message, Route::Stream);
        if (const auto now = std::chrono::steady_clock::now(); now >= nextScan) {
            nextScan = now + scanPeriod;
            followPorts(*ports_, connections, receiver);
        }
    }
}

void MidiInput::deliver(const MidiMessage& message, Route route) {
    constexpr std::chrono::milliseconds longestDetour(250); // the stream's route takes a buffer or two
    const std::scoped_lock lock(listenerMutex_);
    const auto now = std::chrono::steady_clock::now();
    while (!recent_.empty() && now - recent_.front().time > longestDetour)
        recent_.pop_front();
    const auto first = std::ranges::find_if(
        recent_, [&](const Received& each) { return each.route != route && each.message == message; });
    if (first != recent_.end()) {
        recent_.erase(first);
        return;
    }
    recent_.push_back({message, route, now});
    listener_(message);
}

} // namespace spectrail
