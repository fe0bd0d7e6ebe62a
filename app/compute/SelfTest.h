#pragma once

#include "engine/base/WorkerPool.h"
#include "engine/model/Preset.h"
#include "engine/tail/Backend.h"

#include <string>
#include <vector>

namespace spectrail {

/// Two back ends agree if no voice's tail differs by more than this, relative to its level.
inline constexpr double agreementDb = -90;

struct SelfTestCase {
    int size = 0;
    int hop = halfHop;
    int voices = 1;
    int window = fullWindow;
    bool moving = false; ///< with pitch, fractions of drift, and modulators
    bool mixed = false;  ///< only the mix is taken, so that the voices can be summed as spectra

    std::string name() const;
};

/// From size 32 to 2^20, from 1 to 64 voices, with and without a short hop, a short window, motion and sums.
std::vector<SelfTestCase> selfTestCases();

/// Voices that differ from each other in every parameter of the tail.
Preset unlikeVoices(const SelfTestCase& shape);

/// Plays noise and tones through both, and returns the largest difference of any voice or of the mix, in dB of its own
/// level.
double differenceDb(Backend& reference, Backend& candidate, WorkerPool& pool, const SelfTestCase& shape);

} // namespace spectrail
