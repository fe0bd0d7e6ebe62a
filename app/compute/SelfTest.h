#pragma once

#include "engine/base/WorkerPool.h"
#include "engine/model/Preset.h"
#include "engine/tail/Backend.h"

namespace spectrail {

/// Two back ends agree if no voice's tail differs by more than this, relative to its level.
inline constexpr double agreementDb = -90;

struct SelfTestCase {
    int size = 0;
    int hop = halfHop;
    int voices = 1;

    std::string name() const;
};

/// From size 32 to 2^20, with and without a short hop, and from 1 to 64 voices.
std::vector<SelfTestCase> selfTestCases();

/// Voices that differ from each other in every parameter of the tail.
Preset unlikeVoices(const SelfTestCase& shape);

/// Plays noise and tones through both, and returns the largest difference of any voice, in dB of its own level.
double differenceDb(Backend& reference, Backend& candidate, WorkerPool& pool, const SelfTestCase& shape);

} // namespace spectrail
