#include "engine/motion/Sources.h"

#include "engine/base/Units.h"
#include "engine/tail/Noise.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace spectrail {
namespace {

constexpr double envelopeRangeDb = 30;

/// From -1 to 1.
double randomPoint(std::uint64_t seed, double period) {
    const std::uint64_t bits = scramble(seed + static_cast<std::uint64_t>(static_cast<std::int64_t>(period)));
    return std::ldexp(static_cast<double>(bits >> 11U), -52) - 1;
}

/// Each shape starts as the sine does: at 0 and rising, or for the square high.
double waveAt(Modulator::Source shape, std::uint64_t seed, double periods) {
    const double whole = std::floor(periods);
    const double along = periods - whole;
    switch (shape) {
    case Modulator::Source::Triangle:
        return along < 0.75 ? 1 - std::abs(4 * along - 1) : 4 * along - 4;
    case Modulator::Source::Saw:
        return along < 0.5 ? 2 * along : 2 * along - 2;
    case Modulator::Source::Square:
        return along < 0.5 ? 1 : -1;
    case Modulator::Source::Random:
        return std::lerp(randomPoint(seed, whole), randomPoint(seed, whole + 1), along * along * (3 - 2 * along));
    default:
        return std::sin(2 * std::numbers::pi * along);
    }
}

} // namespace

void Source::follow(const Modulator& modulator, const Performance& performance, int tickFrames) {
    if (modulator.source != Modulator::Source::Envelope)
        return;
    const double ms = performance.inputPower > power_ ? modulator.attackMs : modulator.releaseMs;
    const double kept = std::exp(-6 * std::numbers::ln10 * framesToMs(tickFrames, performance.sampleRate) / ms);
    power_ = std::lerp(performance.inputPower, power_, kept);
}

double Source::value(const Modulator& modulator, const Performance& performance, std::uint64_t seed,
                     Position position) {
    if (modulator.isPeriodic()) {
        // A period of less than a thousandth of a beat is as good as none, and could overflow.
        const double periods = modulator.beats > 1e-3 ? performance.beatAt(position) / modulator.beats
                                                      : static_cast<double>(position - performance.origin) *
                                                            modulator.rateHz / performance.sampleRate;
        return waveAt(modulator.source, seed, periods + modulator.phase);
    }
    if (modulator.source == Modulator::Source::Envelope)
        return std::clamp((gainToDb(std::sqrt(power_)) - modulator.thresholdDb) / envelopeRangeDb, 0.0, 1.0);

    const bool glides = std::exchange(hasKey_, true);
    if (key_.to != performance.keyOctaves)
        key_.moveTo(performance.keyOctaves, position,
                    glides ? msToFrames(modulator.glideMs, performance.sampleRate) : 0);
    return key_.at(position);
}

} // namespace spectrail
