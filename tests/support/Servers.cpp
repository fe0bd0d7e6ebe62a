#include "tests/support/Servers.h"

#include <QDeadlineTimer>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <thread>
#include <utility>

#include <jack/jack.h>
#include <jack/midiport.h>
#include <unistd.h>

namespace spectrail::test {

JackServer::JackServer(int bufferFrames, Pace pace)
    : name_("spectrail-test-" + std::to_string(getpid())), bufferFrames_(bufferFrames), pace_(pace) {
    qputenv("JACK_DEFAULT_SERVER", name_.c_str());
    start();
    runTool("jack_wait", {"--name", "wait-" + std::to_string(getpid()), "--wait", "--timeout", "60"});
}

void JackServer::start() {
    std::vector<std::string> arguments{"-n", name_, "--timeout", "2000"};
    if (pace_ == Pace::WaitsForClients)
        arguments.emplace_back("--sync");
    arguments.insert(arguments.end(), {"-d", "dummy", "-r", "48000", "-p", std::to_string(bufferFrames_)});
    process_.emplace("jackd", arguments);
}

JackInstrument::JackInstrument(const char* name, StereoBuffer audio, int outputs)
    : audio_(std::move(audio)), client_(jack_client_open(name, JackNoStartServer, nullptr)) {
    if (client_ == nullptr)
        throw Error("JACK refused a client.");
    const auto port = [&](const std::string& label, unsigned long direction) {
        return jack_port_register(client_, label.c_str(), JACK_DEFAULT_AUDIO_TYPE, direction, 0);
    };
    for (int channel = 0; channel < outputs; ++channel)
        outputs_.push_back(port("out" + std::to_string(channel), JackPortIsOutput));
    inputs_ = {port("in0", JackPortIsInput), port("in1", JackPortIsInput)};
    jack_set_process_callback(
        client_, [](jack_nframes_t frames, void* self) { return static_cast<JackInstrument*>(self)->process(frames); },
        this);
    jack_activate(client_);
}

JackInstrument::~JackInstrument() {
    jack_client_close(client_);
}

QStringList JackInstrument::portNames() const {
    QStringList names;
    const char** ports = jack_get_ports(client_, nullptr, nullptr, 0);
    for (const char** port = ports; port != nullptr && *port != nullptr; ++port)
        names << *port;
    jack_free(static_cast<void*>(ports));
    return names;
}

bool JackInstrument::setBufferFrames(int frames) {
    return jack_set_buffer_size(client_, frames) == 0;
}

int JackInstrument::process(jack_nframes_t frames) {
    for (int channel = 0; channel < std::ssize(outputs_); ++channel) {
        auto* out = static_cast<float*>(jack_port_get_buffer(outputs_[channel], frames));
        for (jack_nframes_t i = 0; i < frames; ++i)
            out[i] = audio_.view().channel(channel)[(position_ + i) % audio_.frames()];
    }
    position_ = static_cast<int>((position_ + frames) % audio_.frames());
    const auto* in = static_cast<const float*>(jack_port_get_buffer(inputs_.front(), frames));
    for (jack_nframes_t i = 0; i < frames; ++i)
        loudestHeard_ = std::max<float>(loudestHeard_, std::abs(in[i]));
    return 0;
}

JackKeyboard::JackKeyboard() : client_(jack_client_open("keyboard", JackNoStartServer, nullptr)) {
    if (client_ == nullptr)
        throw Error("JACK refused a client.");
    port_ = jack_port_register(client_, "out", JACK_DEFAULT_MIDI_TYPE, JackPortIsOutput, 0);
    jack_set_process_callback(
        client_, [](jack_nframes_t frames, void* self) { return static_cast<JackKeyboard*>(self)->process(frames); },
        this);
    jack_activate(client_);
}

JackKeyboard::~JackKeyboard() {
    jack_client_close(client_);
}

bool JackKeyboard::isLinked() const {
    return jack_port_connected(port_) > 0;
}

void JackKeyboard::send(std::uint8_t status, std::uint8_t number, std::uint8_t value) {
    message_ = {status, number, value};
    for (waiting_ = true; waiting_;)
        std::this_thread::sleep_for(std::chrono::milliseconds(2));
}

int JackKeyboard::process(jack_nframes_t frames) {
    void* buffer = jack_port_get_buffer(port_, frames);
    jack_midi_clear_buffer(buffer);
    if (waiting_) {
        jack_midi_event_write(buffer, 0, message_.data(), message_.size());
        waiting_ = false;
    }
    return 0;
}

void PulseServer::start() {
    const auto sink = [](const std::string& name) {
        return "module-null-sink rate=48000 format=float32le norewinds=1 sink_name=" + name +
               " sink_properties=device.description=" + name;
    };
    process_.emplace("pulseaudio", std::vector<std::string>{"-n", "--daemonize=no", "--exit-idle-time=-1",
                                                            "--disable-shm", "-L", sink("speakers"), "-L",
                                                            sink("microphone"), "-L", "module-native-protocol-unix"});
    for (const QDeadlineTimer deadline(60'000);
         Child("pactl", {"set-default-sink", "speakers"}).finish().status != 0;) {
        if (deadline.hasExpired())
            throw Error("Pulse did not start.");
        std::this_thread::sleep_for(std::chrono::milliseconds(50));
    }
}

} // namespace spectrail::test
