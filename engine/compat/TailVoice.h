#pragma once

// TailSettings as releases had it. Only programs and back ends that were written for those use it.

#include "engine/base/Buffers.h"
#include "engine/tail/TailCoefficients.h"

#include <cstdint>
#include <memory>

namespace spectrail {

struct ControlValues;
struct GroupShape;
struct TailSettings;
struct VoiceParameters;

/// These count, and not their namesakes in TailCoefficients.
struct TailExtras {
    static constexpr std::int32_t ownOutput = TailCoefficients::ownOutput;

    std::int64_t pitchStep = transposeUnit;
    float fallPerHop = 0; ///< at 0, the voice's table of betas holds instead
    float tilt = 0;
    float pivotBin = 1;
    std::int32_t driftPerHop = 0; ///< bins, on top of driftBins
    std::int32_t sum = ownOutput;
    float gain = 1;

    bool operator==(const TailExtras&) const = default;
};

struct TailVoice {
    TailCoefficients coefficients;
    std::shared_ptr<const Floats> release; ///< beta for each bin, then binPadding zeros
    TailExtras extras = {};
    std::shared_ptr<const Floats> curve = {};
};

/// `coefficientsOf` of VoiceDesign.h, but for the drift and the output.
void moveTail(TailVoice& tail, const VoiceParameters& designed, const ControlValues& values, int sampleRate);

/// Without a table of betas.
TailVoice releasedForm(const TailSettings& settings);
std::shared_ptr<const Floats> betasOf(const TailSettings& settings, int bins);

} // namespace spectrail
