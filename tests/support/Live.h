#pragma once

// Steps that the tests of live playing share.

#include "app/audio/live/Session.h"
#include "tests/support/Checks.h"
#include "tests/support/Signals.h"

#include <memory>
#include <vector>

namespace spectrail::test {

inline bool reaches(const Session& session, SessionStatus::State state) {
    return eventually([&] { return session.status().state == state; });
}

/// Whether another 0.3 s get played.
inline bool playsOn(const Session& session) {
    const Position from = session.status().engine.position;
    return eventually([&] { return session.status().engine.position > from + framesIn(0.3); });
}

/// Starts a take that keeps every sample as it is.
inline void recordTo(Recorder& recorder, const Path& file, Position frames = Recorder::endless, int sampleRate = rate) {
    recorder.start(
        std::make_unique<TakeFile>(file, AudioFormat(file, Encoding::Float), sampleRate, std::vector<Path>{}),
        sampleRate, frames);
}

} // namespace spectrail::test
