#pragma once

// What a Session reports to the window and the command line.

#include "app/audio/live/Devices.h"
#include "engine/Engine.h"

#include <string>

namespace spectrail {

struct Notice {
    enum class Level { Information, Warning, Failure };
    Level level = Level::Information;
    std::string text;
};

struct SessionStatus {
    enum class State { Opening, Running, Down };
    State state = State::Opening;
    std::string problem; ///< why it is down
    std::string refusal; ///< why the engine refused the latest scene, if it did
    StreamInfo stream;
    EngineStatus engine;
    double load = 0;           ///< of the tails or of the callback, whichever is nearer its limit
    int deviceListVersion = 0; ///< incremented whenever the result of listDevices may have changed
};

/// Names the voices that the machine cannot keep up with, and what would help.
std::string overloadAdvice(const EngineStatus& status);

} // namespace spectrail
