#pragma once

// Real audio servers with no hardware behind them. Both need a PrivateHome.

#include "tests/support/Scratch.h"

#include <atomic>
#include <optional>

#include <jack/types.h>

namespace spectrail::test {

/// At 48 kHz. It waits for slow clients, so a busy machine loses no period.
class JackServer {
public:
    explicit JackServer(int bufferFrames = 256);

    void start();
    void stop() { process_.reset(); }

private:
    std::string name_;
    int bufferFrames_;
    std::optional<Child> process_;
};

/// A JACK client that loops `audio` on one or two outputs, as a microphone would, and measures what reaches its inputs.
class JackInstrument {
public:
    JackInstrument(const char* name, StereoBuffer audio, int outputs);
    JackInstrument(const JackInstrument&) = delete;
    JackInstrument& operator=(const JackInstrument&) = delete;
    ~JackInstrument();

    float loudestHeard() const { return loudestHeard_; }

private:
    int process(jack_nframes_t frames);

    StereoBuffer audio_;
    int position_ = 0;
    std::atomic<float> loudestHeard_ = 0;
    jack_client_t* client_;
    std::vector<jack_port_t*> outputs_;
    std::vector<jack_port_t*> inputs_;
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
