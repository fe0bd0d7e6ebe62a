#pragma once

// Real audio servers with no hardware behind them. Both need a PrivateHome.
//
// libjack can deadlock in a program that closes a client just as another program's client comes or goes. So tests
// never poll with JACK's command-line tools: they ask a JackInstrument, which stays connected.

#include "tests/support/Scratch.h"

#include <QStringList>

#include <array>
#include <atomic>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <jack/types.h>

namespace spectrail::test {

/// At 48 kHz.
class JackServer {
public:
    enum class Pace {
        WaitsForClients, ///< a busy machine loses no period
        KeepsTime,       ///< as a desktop's server does
    };

    /// Returns once the server answers.
    explicit JackServer(int bufferFrames = 256, Pace pace = Pace::WaitsForClients);

    /// After a stop. It returns at once.
    void start();
    void stop() { process_.reset(); }

private:
    std::string name_;
    int bufferFrames_;
    Pace pace_;
    std::optional<Child> process_;
};

/// A JACK client that loops `audio` on one or two outputs, as a microphone would, and measures what reaches its inputs.
/// It must end before its server does.
class JackInstrument {
public:
    JackInstrument(const char* name, StereoBuffer audio, int outputs);
    JackInstrument(const JackInstrument&) = delete;
    JackInstrument& operator=(const JackInstrument&) = delete;
    ~JackInstrument();

    float loudestHeard() const { return loudestHeard_; }

    /// Of every client on the server.
    QStringList portNames() const;

    /// Asks the server for it, and returns whether it agreed.
    bool setBufferFrames(int frames);

private:
    int process(jack_nframes_t frames);

    StereoBuffer audio_;
    int position_ = 0;
    std::atomic<float> loudestHeard_ = 0;
    jack_client_t* client_;
    std::vector<jack_port_t*> outputs_;
    std::vector<jack_port_t*> inputs_;
};

/// A JACK client with one MIDI output. It must end before its server does.
class JackKeyboard {
public:
    JackKeyboard();
    JackKeyboard(const JackKeyboard&) = delete;
    JackKeyboard& operator=(const JackKeyboard&) = delete;
    ~JackKeyboard();

    bool isLinked() const;

    /// Returns once it is sent.
    void send(std::uint8_t status, std::uint8_t number, std::uint8_t value);

private:
    int process(jack_nframes_t frames);

    std::array<std::uint8_t, 3> message_{};
    std::atomic<bool> waiting_ = false;
    jack_client_t* client_;
    jack_port_t* port_ = nullptr;
};

/// At 48 kHz, with the null sinks "speakers" (the default) and "microphone".
class PulseServer {
public:
    PulseServer() { start(); }

    void start();
    void stop() { process_.reset(); }

private:
    std::optional<Child> process_;
};

} // namespace spectrail::test
